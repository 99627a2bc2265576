/* What a command must know of the processes that run it together. `options` is as simulate() takes
 * them. */
#ifndef CLI_RANKS_H
#define CLI_RANKS_H

#include <jansson.h>
#include <stdbool.h>

bool is_distributed(json_t *options);
bool is_simulated(json_t *options);

/* Whether this process is the one to print what a run with these options gives. Every rank calls
 * it, and for a distributed fabric it asks MPI. */
bool will_be_root(json_t *options);

/* Adds to a run's `warnings` if a launcher has started copies of it that do not work together. */
void warn_of_copies(json_t *run, json_t *options);

#endif
