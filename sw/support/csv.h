/* The fields of a CSV file. */
#ifndef SUPPORT_CSV_H
#define SUPPORT_CSV_H

#include <stdbool.h>
#include <stdio.h>

/* Quotes it where needed. Text that a spreadsheet would take for a formula gets an apostrophe. */
void csv_print_field(FILE *out, const char *text, bool is_text);
/* With as many digits as give the same number back, and a point in any locale. NaN is empty. */
void csv_print_number(FILE *out, double value);

#endif
