/* Finds a better node for each LP, from samples of recent events.
 *
 * Several plans are costed on the same samples. Those are divided into windows of virtual time, and
 * a plan costs the sum of each window's busiest node. So a plan must suit every window: a load that
 * stands still gets long ranges of LPs, with few messages between them, and one that drifts gets
 * LPs dealt out in turn, which it does not outrun.
 *
 * A plan is made for all nodes. While fewer are active, neighbouring nodes' LPs run together. */
#ifndef ENGINE_BALANCE_PLAN_H
#define ENGINE_BALANCE_PLAN_H

#include "support/array.h"

#include <stdint.h>

enum { PLAN_WINDOWS = 8 };

/* LPs go by their first slots, in which order those that talk to each other are near. */
struct plan_sample {
    uint32_t target, sender;
    uint32_t window;
    float ns, events;
};

struct plan_input {
    const struct plan_sample *samples;
    size_t count;
    uint32_t lps;
    const uint32_t *first; /* each node's first slot when the run began, and the number of LPs */
    double lp_bytes;       /* of one */
    unsigned nodes, active;
};

static inline unsigned plan_fold(unsigned node, unsigned nodes, unsigned active)
{
    return active == nodes ? node : node * active / nodes;
}

/* The share by which the busiest node exceeds the mean over all windows, with each LP on `node_of`.
 */
double plan_imbalance(const struct plan_input *input, const uint16_t *node_of);
/* Changes `node_of` if some plan saves more than `least_gain`, as a share. Returns whether it did.
 */
bool plan_improve(const struct plan_input *input, double least_gain, uint16_t *node_of);

#endif
