/* How long a comparison waits for a run. On a large model one protocol can be a thousand times
 * slower than the rest, and then it is enough to know that it lost. */
#ifndef CLI_TIME_LIMIT_H
#define CLI_TIME_LIMIT_H

#include "cli/common/arguments.h"
#include "cli/common/watch.h"
#include "support/quantity.h"

#include <jansson.h>

struct time_limit {
    double seconds;  /* for every run; INFINITY for none */
    json_t *fastest; /* under `auto`: by its other options, the fastest protocol's seconds */
};

/* Reads --time-limit, and complains of a bad one. Returns a status. */
int time_limit_read(struct time_limit *limit, const struct arguments *arguments);
void time_limit_free(struct time_limit *limit);

/* `options` are those that tell a run from the others. */
double time_limit_of(const struct time_limit *limit, json_t *options);
/* Takes note of a run that finished. */
void time_limit_learn(struct time_limit *limit, json_t *options, double seconds);

/* The reason to give for a run that was stopped. */
struct phrase describe_overrun(double limit, const struct ending *ending);

#endif
