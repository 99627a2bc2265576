/* The least of some stamps, as they change: a binary tree in an array, whose leaves are the stamps
 * and whose other nodes each hold the earlier of their two children. Zeros are a valid tree. */
#ifndef ENGINE_SAFE_TOURNAMENT_H
#define ENGINE_SAFE_TOURNAMENT_H

#include "engine/pool.h"

#include <prn/prn.h>

/* Node 1 is the root, and the leaves start at node `count`. */
struct tournament {
    struct prn_stamp *nodes;
    uint32_t count;
};

/* Room for any number of tournaments with this many leaves together. */
static inline struct prn_stamp *tournaments_new(struct pool *pool, size_t leaves)
{
    return pool_array(pool, 2 * leaves, sizeof(struct prn_stamp));
}

/* The one that follows others with `before` leaves. */
static inline struct tournament tournament_at(struct prn_stamp *all, size_t before, uint32_t count)
{
    return (struct tournament){all + 2 * before, count};
}

static inline struct prn_stamp tournament_least(struct tournament tree)
{
    return tree.count ? tree.nodes[1] : prn_never();
}

static inline struct prn_stamp tournament_get(struct tournament tree, uint32_t leaf)
{
    return tree.nodes[(size_t)tree.count + leaf];
}

static inline void tournament_set(struct tournament tree, uint32_t leaf, struct prn_stamp stamp)
{
    size_t node = (size_t)tree.count + leaf;
    for (; node > 1; node /= 2) {
        tree.nodes[node] = stamp;
        stamp = prn_earlier(stamp, tree.nodes[node ^ 1]);
        if (stamp.time == tree.nodes[node / 2].time && stamp.depth == tree.nodes[node / 2].depth)
            return;
    }
    tree.nodes[1] = stamp;
}

/* The first leaf from `leaf` on that is not after `limit`, or else `count`. It passes over the
 * widest subtrees that start at the leaf and hold nothing so early. */
static inline uint32_t tournament_next(struct tournament tree, uint32_t leaf,
                                       struct prn_stamp limit)
{
    size_t end = 2 * (size_t)tree.count;
    for (size_t at = (size_t)tree.count + leaf, width; at < end; at += width) {
        if (!prn_before(limit, tree.nodes[at]))
            return (uint32_t)(at - tree.count);
        for (width = 1; at % (2 * width) == 0 && at + 2 * width <= end &&
                        prn_before(limit, tree.nodes[at / (2 * width)]);)
            width *= 2;
    }
    return tree.count;
}

#endif
