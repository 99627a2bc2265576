/* A node that runs ahead and rolls back: what Time Warp and Elastic Time share. */
#ifndef ENGINE_OPTIMISM_OPTIMIST_H
#define ENGINE_OPTIMISM_OPTIMIST_H

#include "engine/budget.h"
#include "engine/optimism/history.h"
#include "engine/optimism/throttle.h"

struct optimist {
    struct worker *worker;
    struct history history;
    struct courier courier;
    struct budget budget;
    struct throttle throttle;

    struct prn_horizon horizon;
    struct prn_stamp gvt, clock;
    struct prn_stamp safe; /* no other node can change what happens here before this */
    prn_time cut;          /* the worker's, when steps past it were last undone */
    unsigned placed;       /* the placement that the history was opened for */
    unsigned venture;      /* events that it last dared to speculate on */
    unsigned ran;          /* events since the last exchange */
    int status;

    /* The budget's components, and then the protocol's own, which `offer` writes with each
     * clock and which come back at `reduced`. */
    unsigned count;
    struct prn_value input[PRN_MAX_COMPONENTS], output[PRN_MAX_COMPONENTS];
    void (*offer)(struct optimist *optimist, struct prn_value *vector);
    const struct prn_value *reduced;
};

/* Starts the GVT service with up to two components of the protocol's, and then the LPs. Under
 * both `--memory` and targets only the first is reduced, and the second is this node's own. An
 * optimist starts as zeros, and lasts from one cut to the next. */
void optimist_begin(struct optimist *optimist, struct worker *worker,
                    const struct prn_component *components, unsigned count);
/* Reads GVT, takes messages, commits, and reports the clock. Returns false when the run is over,
 * with its outcome in `status`. */
bool optimist_exchange(struct optimist *optimist);
/* Executes a batch of events, as far as optimism and memory allow. Returns how many. */
unsigned optimist_advance(struct optimist *optimist);

#endif
