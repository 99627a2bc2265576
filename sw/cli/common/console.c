#include "cli/common/console.h"

#include "fabrics/patience.h"
#include "support/launcher.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 80 };

bool is_later_rank(void)
{
    struct launcher launcher = launcher_find();
    return launcher.only_for_mpi && launcher.rank > 0;
}

double seconds_now(void)
{
    return 1e-9 * (double)monotonic_nanoseconds();
}

int complain(int status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fputs("prn: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    return status;
}

void print_json(const json_t *object)
{
    json_dumpf(object, stdout, JSON_REAL_PRECISION(15));
    putchar('\n');
}

void print_wrapped(const char *text, int column, int indent)
{
    for (bool first = true; *text; first = false) {
        int length = (int)strcspn(text, " ");
        if (!first && column + 1 + length >= LINE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        else if (!first)
            column += printf(" ");
        column += printf("%.*s", length, text);
        text += length + strspn(text + length, " ");
    }
    putchar('\n');
}

int finish_output(int status)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    return complain(PRN_FAILED, "cannot write to standard output: %s", strerror(errno));
}

void print_shell_word(FILE *out, const char *word)
{
    if (*word && !strpbrk(word, " \t\n!\"#$&'()*;<>?[\\]^`{|}~")) {
        fprintf(out, " %s", word);
        return;
    }
    fputs(" '", out);
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\'", out);
        fputc(*word, out);
    }
    fputc('\'', out);
}
