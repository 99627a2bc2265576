/* LPs in the order of a stamp, for Dijkstra's algorithm. Each waits in a heap as an empty event. */
#ifndef ENGINE_SAFE_FRONTIER_H
#define ENGINE_SAFE_FRONTIER_H

#include "engine/heap.h"

static inline void frontier_push(struct heap *frontier, struct pool *pool, uint32_t slot,
                                 struct prn_stamp stamp)
{
    struct event *entry = pool_take(pool, sizeof *entry);
    *entry = (struct event){.time = stamp.time, .count = stamp.depth, .target = slot};
    heap_push(frontier, pool, entry);
}

/* Takes the earliest, if there is any. */
static inline bool frontier_pop(struct heap *frontier, struct pool *pool, uint32_t *slot,
                                struct prn_stamp *stamp)
{
    if (!frontier->count)
        return false;
    struct event *entry = heap_pop(frontier);
    *slot = entry->target;
    *stamp = (struct prn_stamp){entry->time, (uint32_t)entry->count};
    pool_give(pool, entry, sizeof *entry);
    return true;
}

#endif
