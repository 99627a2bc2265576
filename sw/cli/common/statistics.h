/* A run's statistics, as a table and as charts. */
#ifndef CLI_STATISTICS_H
#define CLI_STATISTICS_H

#include "report/table.h"

#include <jansson.h>

/* A row for each of the first `most`. */
void tabulate_statistics(struct table *table, const json_t *run, size_t most);
/* The table, and for the first few a histogram and the mean over time. */
void show_statistics(FILE *page, const json_t *run);

#endif
