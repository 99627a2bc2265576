/* The runs of a sweep. A setting is one combination of the lists, and runs with every seed. Runs
 * are numbered seed by seed, so that a sweep that is cut short has some of every setting. */
#ifndef SWEEP_GRID_H
#define SWEEP_GRID_H

#include "cli/common/arguments.h"

#include <jansson.h>

enum { MOST_SWEPT_RUNS = 100000 };

/* Every value is a string, as simulate() takes it. */
struct grid {
    json_t *fixed; /* the options that were given one value */
    json_t *lists; /* those that were given more, each with its array; the last varies fastest */
    json_t *seeds;
    size_t settings, runs;
};

/* Complains of a list that cannot be meant. Returns a status; grid_free() is safe after it. */
int grid_read(struct grid *grid, const struct arguments *arguments);
void grid_free(struct grid *grid);

/* New objects: the options that tell a setting from the others, and all those of a run. */
json_t *grid_setting(const struct grid *grid, size_t setting);
json_t *grid_options(const struct grid *grid, size_t run);

/* An option's text as a JSON number, if it is one. */
json_t *typed_value(const json_t *text);

#endif
