#include "support/csv.h"

#include <float.h>
#include <langinfo.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void csv_print_field(FILE *out, const char *text, bool is_text)
{
    char first = text[strspn(text, " ")];
    bool guarded = is_text && first && strchr("=+-@\t\r\n", first);
    if (!guarded && !strpbrk(text, ",;\"\t\r\n")) {
        fputs(text, out);
        return;
    }
    fputs(guarded ? "\"'" : "\"", out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    fputc('"', out);
}

void csv_print_number(FILE *out, double value)
{
    char text[40] = "";
    for (int digits = DBL_DIG; !isnan(value) && digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    const char *radix = nl_langinfo(RADIXCHAR);
    const char *point = strstr(text, radix);
    if (point)
        fprintf(out, "%.*s.%s", (int)(point - text), text, point + strlen(radix));
    else
        fputs(text, out);
}
