/* The memory that LPs get from prn_alloc().
 *
 * A block lives as long as its LP, a snapshot or a note holds it. So undoing an event brings a
 * released block back at its old address, and the pointers to it hold. */
#ifndef ENGINE_BLOCKS_H
#define ENGINE_BLOCKS_H

#include "engine/directory.h"
#include "engine/size_class.h"

struct worker;

enum { GUARD_BYTE = 0xc5 };

struct block {
    struct block *next, *previous; /* in its LP's list */
    uint64_t size : 48;
    uint64_t class : 15;
    uint64_t has_timers : 1; /* it is the engine's own, and first in the list */
    uint32_t holders;
    uint32_t owner; /* its LP's number plus one while the LP has it, else 0 */
    _Alignas(16) unsigned char bytes[];
};

/* One worker's free blocks. A block goes to the lists of whichever worker then has its LP. */
struct block_store {
    struct block *free[SIZE_CLASSES];
    unsigned char *next; /* what is left of the newest slab */
    size_t left, slab_size;
    size_t idle;  /* bytes of large free blocks that still have their pages */
    size_t guard; /* bytes of GUARD_BYTE after each block, for --check, or poisoned for a tool */
};

/* A zeroed block that nobody holds yet. It is NULL only when the run has failed. */
struct block *block_new(struct worker *worker, size_t size);
void block_attach(struct worker *worker, struct lp *lp, uint32_t id, struct block *block);
void block_detach(struct worker *worker, struct lp *lp, struct block *block);
/* Ends a hold that began with `holders++`. */
void block_let_go(struct worker *worker, struct block *block);
void blocks_detach_all(struct worker *worker, struct lp *lp);

/* What a block counts for under `--memory`. */
static inline size_t block_bytes(const struct block *block)
{
    return sizeof *block + block->size;
}

#endif
