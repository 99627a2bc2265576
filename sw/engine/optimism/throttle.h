/* How far a node may run ahead, as a number of uncommitted events. The window narrows while much
 * is undone, and widens while it holds the node back and little is. */
#ifndef ENGINE_OPTIMISM_THROTTLE_H
#define ENGINE_OPTIMISM_THROTTLE_H

#include "engine/worker.h"

struct throttle {
    size_t window, least, most;
    size_t most_copied;          /* bytes in uncommitted snapshots, with which it is full too */
    bool cramped;                /* `most` is less than it would be with more memory */
    bool held_back;              /* it was full, or it cut a batch short */
    uint64_t ran, undone_before; /* since the window last changed */
};

/* After the start handlers. */
void throttle_open(struct throttle *throttle, const struct worker *worker);
void throttle_adapt(struct throttle *throttle, unsigned ran, uint64_t undone);

static inline bool throttle_is_cramped(const struct throttle *throttle)
{
    return throttle->cramped && throttle->held_back && throttle->window == throttle->most;
}

/* GVT trails by a few batches, so a window must hold several. */
static inline unsigned throttle_batch(struct throttle *throttle, unsigned wanted)
{
    size_t most = throttle->window / 4 + 1;
    throttle->held_back |= most < wanted;
    return wanted < most ? wanted : (unsigned)most;
}

#endif
