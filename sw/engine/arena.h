/* The memory of a process's LPs and blocks. Nothing in it moves, or is unmapped before the run
 * ends, so a pointer into it holds whichever thread runs its LP.
 *
 * A run that can be resumed takes its addresses from a range that a new process finds free, and
 * each process from a lane of its own in that range. Any later process can then hold any of the LPs
 * at its old address. */
#ifndef ENGINE_ARENA_H
#define ENGINE_ARENA_H

#include "support/array.h"

#include <pthread.h>
#include <stdint.h>

struct extent {
    uint64_t address, size;
};

/* All zeros is an empty arena, whose addresses the system chooses. */
struct arena {
    ARRAY(struct extent) extents; /* all that is mapped; read it only while no handler runs */
    pthread_mutex_t lock;
    unsigned lane, lanes; /* `lanes` is 0 unless addresses are fixed */
    unsigned range;
    uint64_t used; /* of the lane */
    void *reserve;
};

/* From now on, takes fixed addresses as process `lane` of `lanes`. */
void arena_fix(struct arena *arena, unsigned lane, unsigned lanes);
/* Zeroed whole pages, or NULL. Any thread may call it. */
void *arena_take(struct arena *arena, size_t size);
/* Lets the system have the whole pages within these bytes back. Their addresses stay. */
void arena_discard(void *bytes, size_t size);

/* Sets address space aside, and gives it up once arena_take() has failed. That lets a handler
 * finish before the run fails. */
void arena_keep_reserve(struct arena *arena);
void arena_free_reserve(struct arena *arena);

/* Maps an extent of an earlier run, as zeros. Returns false if its addresses cannot be had. */
bool arena_restore(struct arena *arena, struct extent extent);
/* Whether these bytes are all mapped. */
bool arena_holds(struct arena *arena, uint64_t address, uint64_t size);
void arena_close(struct arena *arena);

#endif
