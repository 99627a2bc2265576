/* A self-contained HTML page of charts and tables, written to a stream from top to bottom. It has
 * no script and asks for no other file. All text is escaped here, so callers pass it as it is. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include "report/table.h"
#include "support/quantity.h"

void page_begin(FILE *page, const char *title, const char *subtitle);
void page_end(FILE *page);

void page_heading(FILE *page, const char *text);
void page_paragraph(FILE *page, const char *text);
/* A paragraph that stands out: a verdict or a warning. */
void page_callout(FILE *page, const char *text);
void page_code(FILE *page, const char *text);

/* A headline figure. */
struct tile {
    const char *label;
    struct phrase value, note;
};

void page_tiles(FILE *page, const struct tile *tiles, size_t count);

/* Each chart and table sits on a card, and two cards share a row unless one is wide. */
struct card {
    const char *title;
    const char *caption; /* how to read it, or NULL */
    bool wide;
};

void page_table(FILE *page, struct card card, const struct table *table);

struct axis {
    const char *label;
    enum unit unit;
    bool logarithmic; /* leaves out values that are not positive */
};

enum stroke {
    STROKE_LINE,      /* in the series' own colour */
    STROKE_POINTS,    /* the same, with a mark at each point */
    STROKE_FAINT,     /* one of a crowd */
    STROKE_REFERENCE, /* dark and dashed: a bound, or a published figure */
};

/* A value that is not finite leaves a gap. */
struct series {
    const char *name; /* NULL keeps it out of the legend */
    size_t count;
    const double *x; /* not used by bars */
    const double *y;
    const double *margin; /* half the width of each value's confidence interval, or NULL */
    enum stroke stroke;
};

struct line_chart {
    struct axis x, y;
    const struct series *series;
    size_t series_count;
};

void page_lines(FILE *page, struct card card, const struct line_chart *chart);

/* Horizontal bars from 0: a row for each label, with a bar from each series. */
struct bar_chart {
    struct axis axis; /* never logarithmic */
    const char *const *labels;
    size_t count;
    const struct series *series;
    size_t series_count;
    bool stacked;
};

void page_bars(FILE *page, struct card card, const struct bar_chart *chart);

/* A square of `size` rows, none of whose values is negative. Row and column i stand for the items
 * from i * `span` on. */
struct heat_map {
    const char *row_label, *column_label;
    size_t size, span;
    const double *values;
    enum unit unit;
};

void page_heat_map(FILE *page, struct card card, const struct heat_map *map);

#endif
