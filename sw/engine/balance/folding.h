/* How many threads should be active. Only a trial can tell, so now and then the run goes on for a
 * moment with half as many or twice as many, and keeps the faster. Trials are spaced so that they
 * lose a small share of the time. */
#ifndef ENGINE_BALANCE_FOLDING_H
#define ENGINE_BALANCE_FOLDING_H

#include <stdbool.h>

/* What the run did over some time. */
struct throughput {
    double ns, events;
    double ticks;   /* of virtual time */
    double busy_ns; /* of all nodes together, on events that were not undone */
};

struct folding {
    unsigned nodes, active;
    unsigned settled; /* what `active` was before the trial; the same outside one */
    bool upward;      /* the next trial, where there is a choice */
    struct throughput before, trial;
    unsigned stretches; /* of the trial so far */
    double waited_ns;   /* since the last trial */
    double loss_ns;     /* that the next one is expected to cause, without its moves */
    double patience;    /* how many times its cost must pass before it */
    double density;     /* events in a tick, at the last trial */
};

void folding_open(struct folding *folding, unsigned nodes);
/* After each measured stretch of the run. It may change `active`, which takes about `move_ns`. */
void folding_update(struct folding *folding, struct throughput stretch, double move_ns);
/* Forgets the speed so far, since LPs have moved. */
void folding_restart(struct folding *folding);

static inline bool folding_is_trying(const struct folding *folding)
{
    return folding->active != folding->settled;
}

#endif
