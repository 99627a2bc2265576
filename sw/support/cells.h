/* A line of a table as spreadsheets, pandas, NumPy and R save it. */
#ifndef SUPPORT_CELLS_H
#define SUPPORT_CELLS_H

#include "support/array.h"

/* All zeros is ready for use. */
struct cells {
    ARRAY(char *) list; /* without their quotes and the blanks around them */
    ARRAY(char) copy;   /* of the line, which they point into */
};

/* The line's own: a tab, semicolon, comma or bar outside quotes, in that order, or else a blank. */
char cells_delimiter(const char *line);

/* These leave the line as it is, stop at a # comment, and return false when memory is out. The
 * first keeps empty cells, unless the delimiter is a blank. The second takes any run of delimiters
 * and quotes for one. */
bool cells_split(struct cells *cells, const char *line, char delimiter);
bool cells_split_words(struct cells *cells, const char *line);
void cells_free(struct cells *cells);

/* Reads a number such as 1, 1.0, 1,0 or 1.0e+00. */
bool cell_number(const char *cell, double *value);
/* Whether the line is an empty row, a spreadsheet's note of its delimiter, or a Markdown fence. */
bool cells_are_filler(const char *line);

#endif
