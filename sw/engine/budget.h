/* Holds all nodes together to `--memory`, by reducing what they use. Without that option it takes
 * no components and never holds anyone back.
 *
 * What the nodes hold beyond a sequential run comes back in one of two ways. Speculation can be
 * cancelled. What a node has sent for good, while it was ahead of the slowest, cannot: there the
 * earliest events go on running until the slowest has caught up. Only then is a shortage real. */
#ifndef ENGINE_BUDGET_H
#define ENGINE_BUDGET_H

#include "engine/worker.h"

enum { BUDGET_COMPONENTS = 3 };

enum pressure {
    MEMORY_AMPLE,
    MEMORY_TIGHT,    /* past 3/4: only the earliest events of the whole system run */
    MEMORY_CRITICAL, /* past 7/8: speculation is cancelled back */
    MEMORY_SPENT,    /* nothing runs until that is done */
};

struct budget {
    unsigned count; /* of its components, which come first in the vector */
    enum pressure pressure;
    bool speculating;             /* some node holds what it could give back */
    struct prn_stamp slowest;     /* the earliest clock of all, whatever `--reduce` is */
    struct prn_stamp tight_until; /* memory counts as tight while the slowest is before this */
    struct prn_stamp reached;     /* the latest event that this node has run */
};

/* Fills in its components. `cancels` says that all that is ahead of the slowest can be undone. */
void budget_open(struct budget *budget, const prn_sim *sim, bool cancels,
                 struct prn_component *components);
void budget_write(const struct budget *budget, const struct worker *worker, struct prn_stamp clock,
                  bool speculating, struct prn_value *vector);
/* Fails the run once memory is spent and nothing is left to come back. */
void budget_read(struct budget *budget, struct worker *worker, struct prn_horizon horizon,
                 const struct prn_value *vector);

/* After each batch of events. */
static inline void budget_ran(struct budget *budget, const struct worker *worker)
{
    budget->reached = stamp_later(budget->reached, worker->running.now);
}

#endif
