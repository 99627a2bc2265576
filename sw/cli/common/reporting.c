#include "cli/common/reporting.h"

#include "cli/common/console.h"
#include "report/page.h"
#include "support/replace.h"

#include <stdlib.h>

int check_report(const struct arguments *arguments)
{
    const char *path = argument(arguments, "report");
    struct error error = {0};
    if (path && !is_later_rank() && replace_check(path, &error) != PRN_OK)
        return complain(error.status, "%s", error.text);
    return PRN_OK;
}

static void show_command(FILE *page, const struct arguments *arguments)
{
    char *command = NULL;
    size_t size;
    FILE *text = open_memstream(&command, &size);
    if (!text)
        return;
    fputs(arguments->usage->command, text);
    for (size_t i = 0; i < arguments->operand_count; i++)
        print_shell_word(text, arguments->operands[i]);
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const struct setting *setting = &arguments->settings[i];
        fprintf(text, " --%s", setting->name);
        if (setting->option->argument)
            print_shell_word(text, setting->value);
    }
    if (fclose(text) == 0)
        page_code(page, command);
    free(command);
}

int save_report(const struct arguments *arguments, void (*write)(FILE *page, const void *subject),
                const void *subject)
{
    const char *path = argument(arguments, "report");
    struct error error = {0};
    struct replacement file;
    fflush(stdout); /* which may be where the page goes too */
    if (path && replace_begin(&file, path, &error) == PRN_OK) {
        write(file.stream, subject);
        show_command(file.stream, arguments);
        page_end(file.stream);
        replace_commit(&file, &error);
    }
    return error.status == PRN_OK ? PRN_OK : complain(PRN_FAILED, "%s", error.text);
}
