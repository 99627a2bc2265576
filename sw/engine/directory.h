/* Where each of this process's LPs is in memory. An LP keeps its address for life, whichever node
 * runs it. */
#ifndef ENGINE_DIRECTORY_H
#define ENGINE_DIRECTORY_H

#include "engine/arena.h"
#include "engine/event.h"

/* All that rolls back with an LP. The model's state follows it. */
struct lp {
    uint64_t digest;
    uint64_t sent; /* how many events, and LP_PASSED_END */
    uint64_t draws;
    struct block *blocks; /* see blocks.h */
    unsigned char state[];
};

/* It scheduled an event for after the end, which was not kept. */
#define LP_PASSED_END (UINT64_C(1) << 63)

/* Bytes before an LP that an optimistic protocol has for itself. They do not roll back. */
enum { LP_HEADER = 16 };

/* LPs of one size that lie in the order of their numbers need no table. */
struct directory {
    uintptr_t base; /* where LP 0 is, or would be */
    size_t stride;
    struct lp **at; /* by number; NULL if `base` and `stride` serve */
    size_t header;  /* LP_HEADER, or 0 */
};

/* Makes room for the LPs in `count` slots from `first`. Where a run is resumed, lp_unpack() fills
 * in the table instead. Returns false when memory is out. */
bool directory_open(struct directory *directory, const prn_sim *sim, struct arena *arena,
                    uint32_t first, uint32_t count);
void directory_close(struct directory *directory);

static inline struct lp *directory_find(const struct directory *directory, uint32_t id)
{
    return directory->at ? directory->at[id]
                         : (struct lp *)(directory->base + id * directory->stride);
}

static inline void *lp_header(const struct lp *lp)
{
    return (unsigned char *)lp - LP_HEADER;
}

#endif
