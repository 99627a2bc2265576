/* One worker's memory: free lists by size, with no lock and no header for small blocks.
 *
 * When the system has no more to give, the pool jumps to `exhausted`, and pool_close() still frees
 * everything. A jump must not cross a model's handler, so what a handler calls uses pool_try(). */
#ifndef ENGINE_POOL_H
#define ENGINE_POOL_H

#include "engine/size_class.h"

#include <setjmp.h>

struct pool {
    size_t used;   /* by what the simulation holds: blocks, and whatever its owner adds */
    size_t peak;   /* of `used`, whenever the free lists had nothing to give */
    size_t arrays; /* bytes in them */
    void *free[SIZE_CLASSES];
    size_t idle;         /* bytes in the free lists of large blocks */
    unsigned char *next; /* what is left of the newest slab */
    size_t left;
    size_t slabs;
    struct region *regions;
    jmp_buf exhausted;
};

/* Frees everything. The pool can then be used again. */
void pool_close(struct pool *pool);

/* A zeroed array, aligned to a cache line. Arrays count apart from what is used. */
void *pool_array(struct pool *pool, size_t count, size_t size);
void pool_free_array(void *array);
/* A small block that does not count as used, and is never given back. */
void *pool_bookkeeping(struct pool *pool, size_t size);
/* Doubles `*capacity` and moves the array, which may be NULL. */
void *pool_grow(struct pool *pool, void *array, size_t *capacity, size_t size);
/* The same, but it returns NULL and changes nothing if the system refuses. */
void *pool_try_to_grow(struct pool *pool, void *array, size_t *capacity, size_t size);
/* As pool_grow(), for a ring that is indexed modulo its capacity. Every item keeps its index. */
void *pool_grow_ring(struct pool *pool, void *ring, size_t *capacity, size_t size);

/* Appends to an ARRAY whose items are in the pool, and is the new item. */
#define POOL_APPEND(pool, list)                                                                    \
    (*((list)->count == (list)->capacity                                                           \
           ? (list)->items = pool_grow(pool, (list)->items, &(list)->capacity,                     \
                                       sizeof(__typeof__(*(list)->items)))                         \
           : 0,                                                                                    \
       &(list)->items[(list)->count++]))

/* Counts bytes as used that are not from this pool. */
static inline void pool_count(struct pool *pool, size_t size)
{
    pool->used += size;
    if (pool->used > pool->peak)
        pool->peak = pool->used;
}

void *pool_carve(struct pool *pool, size_t size);
void pool_give_large(struct pool *pool, void *block, size_t size);

/* A free block of a small size, or NULL. */
static inline void *pool_reuse(struct pool *pool, size_t size)
{
    void **block = pool->free[small_class(size)];
    if (block) {
        pool->used += size;
        pool->free[small_class(size)] = *block;
    }
    return block;
}

/* A block of at least one byte, aligned to 16 and not zeroed; NULL if the system refuses. */
static inline void *pool_try(struct pool *pool, size_t size)
{
    void *block = size <= SMALL_SIZE ? pool_reuse(pool, size) : NULL;
    return block ? block : pool_carve(pool, size);
}

static inline void *pool_take(struct pool *pool, size_t size)
{
    void *block = pool_try(pool, size);
    if (!block)
        longjmp(pool->exhausted, 1);
    return block;
}

static inline void pool_give(struct pool *pool, void *block, size_t size)
{
    pool->used -= size;
    if (size > SMALL_SIZE) {
        pool_give_large(pool, block, size);
        return;
    }
    *(void **)block = pool->free[small_class(size)];
    pool->free[small_class(size)] = block;
}

#endif
