/* A copy of everything that rolls back with an LP: its state, and the blocks that it allocated. */
#ifndef ENGINE_SNAPSHOT_H
#define ENGINE_SNAPSHOT_H

#include "engine/worker.h"

/* The LP, and then for each block its address and its bytes. */
struct snapshot {
    size_t size;
    uint32_t id, lp_size;
    size_t blocks;
    _Alignas(8) unsigned char bytes[];
};

struct snapshot *snapshot_take(struct worker *worker, uint32_t id);
void snapshot_restore(struct worker *worker, const struct snapshot *snapshot);
/* Accepts NULL. */
void snapshot_free(struct worker *worker, struct snapshot *snapshot);

#endif
