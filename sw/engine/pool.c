#include "engine/pool.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, SMALL_SLAB = 1 << 15, SMALL_SLABS = 8, HUGE_PAGE = 1 << 21 };
enum { MOST_IDLE = 2 << 20 };

/* Takes the first cache line of each allocation from the system. */
struct region {
    struct region *next, **link;
    struct pool *pool;
    size_t array_size; /* 0 unless it is an array */
};

/* Events and LPs are visited at random, and missing the TLB costs as much as missing the cache. So
 * a large region is made of huge pages. */
static void *add_region(struct pool *pool, size_t size, bool is_array)
{
    size_t whole = CACHE_LINE + size;
    size_t alignment = whole >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    whole += -whole % alignment;
    unsigned char *start = size < SIZE_MAX / 2 ? aligned_alloc(alignment, whole) : NULL;
    if (!start)
        return NULL;
    if (alignment == HUGE_PAGE)
        (void)madvise(start, whole, MADV_HUGEPAGE);

    struct region *region = (struct region *)start;
    *region = (struct region){pool->regions, &pool->regions, pool, is_array ? size : 0};
    pool->arrays += region->array_size;
    if (region->next)
        region->next->link = &region->next;
    pool->regions = region;
    return is_array ? memset(start + CACHE_LINE, 0, size) : start + CACHE_LINE;
}

static void *insist(struct pool *pool, void *memory)
{
    if (!memory)
        longjmp(pool->exhausted, 1);
    return memory;
}

static void *add_array(struct pool *pool, size_t count, size_t size)
{
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? NULL : add_region(pool, bytes, true);
}

void *pool_array(struct pool *pool, size_t count, size_t size)
{
    return insist(pool, add_array(pool, count, size));
}

void pool_free_array(void *array)
{
    if (!array)
        return;
    struct region *region = (struct region *)((unsigned char *)array - CACHE_LINE);
    region->pool->arrays -= region->array_size;
    *region->link = region->next;
    if (region->next)
        region->next->link = region->link;
    free(region);
}

void *pool_try_to_grow(struct pool *pool, void *array, size_t *capacity, size_t size)
{
    size_t larger = *capacity ? 2 * *capacity : 8;
    void *moved = add_array(pool, larger, size);
    if (!moved)
        return NULL;
    if (array)
        memcpy(moved, array, *capacity * size);
    pool_free_array(array);
    *capacity = larger;
    return moved;
}

void *pool_grow(struct pool *pool, void *array, size_t *capacity, size_t size)
{
    return insist(pool, pool_try_to_grow(pool, array, capacity, size));
}

void *pool_grow_ring(struct pool *pool, void *ring, size_t *capacity, size_t size)
{
    size_t half = *capacity * size;
    unsigned char *grown = pool_grow(pool, ring, capacity, size);
    memcpy(grown + half, grown, half);
    return grown;
}

static void *carve_small(struct pool *pool, size_t size)
{
    size = class_size(small_class(size));
    if (pool->left < size) {
        size_t slab = (pool->slabs++ < SMALL_SLABS ? SMALL_SLAB : HUGE_PAGE) - CACHE_LINE;
        pool->next = add_region(pool, slab, false);
        pool->left = pool->next ? slab : 0;
        if (!pool->next)
            return NULL;
    }
    void *block = pool->next;
    pool->next += size;
    pool->left -= size;
    return block;
}

void *pool_bookkeeping(struct pool *pool, size_t size)
{
    return insist(pool, carve_small(pool, size));
}

/* A few large blocks are kept for reuse, since malloc() would fetch their pages anew each time. */
static void *take_large(struct pool *pool, size_t size)
{
    if (size > MOST_IDLE)
        return add_region(pool, size, false);
    size_t class = size_class(size);
    void **block = pool->free[class];
    if (!block)
        return add_region(pool, class_size(class), false);
    pool->free[class] = *block;
    pool->idle -= class_size(class);
    return block;
}

void pool_give_large(struct pool *pool, void *block, size_t size)
{
    if (size > MOST_IDLE || pool->idle + class_size(size_class(size)) > MOST_IDLE) {
        pool_free_array(block);
        return;
    }
    size_t class = size_class(size);
    pool->idle += class_size(class);
    *(void **)block = pool->free[class];
    pool->free[class] = block;
}

void *pool_carve(struct pool *pool, size_t size)
{
    void *block = size > SMALL_SIZE ? take_large(pool, size) : carve_small(pool, size);
    if (block)
        pool_count(pool, size);
    return block;
}

void pool_close(struct pool *pool)
{
    for (struct region *region = pool->regions, *next; region; region = next) {
        next = region->next;
        free(region);
    }
    memset(pool, 0, offsetof(struct pool, exhausted));
}
