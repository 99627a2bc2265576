#include "support/quantity.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct phrase phrase(const char *format, ...)
{
    struct phrase phrase;
    va_list values;
    va_start(values, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, values);
    va_end(values);
    return phrase;
}

int characters(const char *utf8)
{
    int count = 0;
    for (; *utf8; utf8++)
        count += (*utf8 & 0xc0) != 0x80;
    return count;
}

static struct phrase grouped(double value)
{
    struct phrase digits = phrase("%.0f", fabs(value)), result = {"-"};
    char *out = result.text + (value < 0);
    for (size_t i = 0, count = strlen(digits.text); i < count; i++) {
        if (i && (count - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits.text[i];
    }
    return result;
}

/* Three significant digits, in the largest of `suffixes` that keeps the number below 1,000. */
static struct phrase scaled(double value, double step, const char *const *suffixes)
{
    for (; fabs(value) >= 999.5 && suffixes[1]; suffixes++)
        value /= step;
    if (fabs(value) >= 999.5)
        return phrase("%s%s", quantity(round(value), UNIT_NUMBER).text, *suffixes);
    return phrase("%.3g%s", value, *suffixes);
}

struct phrase quantity(double value, enum unit unit)
{
    if (!isfinite(value))
        return phrase("-");
    switch (unit) {
    case UNIT_SCALED:
        return scaled(value, 1000, (const char *const[]){"", "k", "M", "G", "T", "P", "E", NULL});
    case UNIT_SECONDS:
        return quantity(value * 1e9, UNIT_NANOSECONDS);
    case UNIT_NANOSECONDS:
        if (value == 0)
            return phrase("0");
        return scaled(value, 1000, (const char *const[]){" ns", " µs", " ms", " s", NULL});
    case UNIT_BYTES:
        return scaled(value, 1024, (const char *const[]){" B", " KiB", " MiB", " GiB", NULL});
    case UNIT_SHARE:
        return phrase("%g%%", round(value * 1000) / 10);
    case UNIT_FACTOR:
        return scaled(value, 1, (const char *const[]){"×", NULL});
    default:
        return fabs(value) >= 1000 && fabs(value) < 1e18 ? grouped(value) : phrase("%.4g", value);
    }
}

struct phrase counted(double count, const char *noun)
{
    return phrase("%s %s%s", quantity(count, UNIT_NUMBER).text, noun, count == 1 ? "" : "s");
}
