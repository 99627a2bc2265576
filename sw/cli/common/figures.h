/* The figures of a run, as prn_sim_json() gives them, put into words and tables. */
#ifndef CLI_FIGURES_H
#define CLI_FIGURES_H

#include "report/table.h"
#include "support/quantity.h"

#include <jansson.h>

/* A dot in `path` enters an object. NAN if there is no such number. */
double figure(const json_t *run, const char *path);
/* Empty if there is no such text. */
const char *figure_text(const json_t *run, const char *key);

bool ran_in_simulated_time(const json_t *run);
/* Of the events that ran, the share that was undone. */
double share_undone(const json_t *run);

/* "timewarp on rtl, 4 nodes" */
struct phrase describe_machine(const json_t *run);
/* "1,024 LPs, seed 1, to time 100" */
struct phrase describe_workload(const json_t *run);
/* "--protocol null --nodes 4", from an object of strings or numbers. */
struct phrase spell_options(json_t *options);
struct phrase spell_value(const json_t *value);
/* "1.25 ± 0.03", or the value alone if the margin is no number. */
struct phrase with_margin(double value, double margin);
/* Which version and options made a run, a comparison or a sweep: as a line, and on a page. */
void print_origin(const json_t *result);
void show_origin(FILE *page, const json_t *result);
/* What most likely slowed the run, and what to try; NULL if nothing stands out. */
const char *advice(const json_t *run);

struct activity {
    const char *path, *label;
};

/* What a node spends its time on. */
enum { ACTIVITY_COUNT = 5 };
extern const struct activity ACTIVITIES[ACTIVITY_COUNT];

void tabulate_figures(struct table *table, const json_t *run);
void tabulate_results(struct table *table, const json_t *run);
/* One of the groups in `results`: a row for each of its first `most` items. */
void tabulate_group(struct table *table, const char *name, json_t *group, size_t most);

#endif
