/* A comparison is the JSON object that `prn compare --json` prints. The other views are made from
 * it. */
#ifndef CLI_COMPARISON_H
#define CLI_COMPARISON_H

#include "report/table.h"
#include "support/quantity.h"

#include <jansson.h>

/* Takes over the figures of the sequential run. */
json_t *comparison_new(json_t *reference);
/* `options` are those that tell this run from the others. */
void comparison_add_run(json_t *comparison, json_t *options, json_t *run);
void comparison_add_failure(json_t *comparison, json_t *options, const char *reason);
/* Sorts the runs, fastest first, and chooses one. */
void comparison_rank(json_t *comparison);

/* These two take a run, or its options. */
bool is_sequential(const json_t *run);
bool is_approximate(const json_t *run);
/* Whether the run gave another digest or result, though its protocol promises the same. */
bool is_wrong(const json_t *run);
struct phrase describe_measure(const json_t *comparison);
struct phrase describe_choice(const json_t *comparison);

void tabulate_ranking(struct table *table, const json_t *comparison);
/* A row for each run that was refused or failed. */
void tabulate_failures(struct table *table, const json_t *comparison);

void print_comparison(const json_t *comparison);
void print_comparison_csv(const json_t *comparison);
void write_comparison_page(FILE *page, const void *subject);

#endif
