/* `sweep`, for a built-in model or a user's own: every combination of some lists, over seeds. */
#ifndef SWEEP_SWEEP_H
#define SWEEP_SWEEP_H

#include "cli/common/outcome.h"
#include "cli/common/stops.h"
#include "cli/sweep/grid.h"
#include "report/table.h"
#include "support/quantity.h"

extern const char SWEEP_ABOUT[];
struct usage sweep_usage(const struct prn_model *model, const char *command);
/* The action for with_arguments(), whose context is the model. */
int sweep_model(const struct arguments *arguments);

/* ---- Among the files of this folder ---- */

struct sweep {
    const struct arguments *arguments;
    struct grid grid;
    json_t **rows; /* one for each run, in the form of the JSON; NULL until it has ended */
    size_t ended, failed, refused;
    json_t *results;    /* the names that any run has given, as a set */
    json_t *said;       /* the warnings and errors that have been printed, as a set */
    struct stops stops; /* caught until all is written */
    bool was_interrupted;
};

/* Runs so many at a time, until all have ended or a signal comes. `look` is called after each run
 * and now and then between, and stops the sweep by returning false. Returns a status. */
int sweep_run(struct sweep *sweep, size_t jobs, bool (*look)(void *context), void *context);
/* Takes the outcome's figures. */
void sweep_add_row(struct sweep *sweep, size_t run, const struct outcome *outcome);

/* The JSON of the whole sweep, with the means of each setting. The other views are made from it. */
json_t *sweep_summary(const struct sweep *sweep);
/* A row for each setting, and a column for each of `count` of the shown results. */
void tabulate_means(struct table *table, const json_t *summary, size_t first, size_t count);
struct phrase describe_sweep(const json_t *summary);
void print_sweep(const json_t *summary);
/* For save_report(). The subject is the summary. */
void write_sweep_page(FILE *page, const void *subject);

#endif
