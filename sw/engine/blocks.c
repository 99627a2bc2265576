#include "engine/blocks.h"

#include "engine/lp.h"
#include "engine/poison.h"

#include <string.h>

enum {
    FIRST_SLAB = 1 << 16,
    LARGEST_SLAB = 1 << 21,
    LARGE_BLOCK = LARGEST_SLAB / 8, /* gets pages of its own */
    MOST_IDLE = 8 << 20,
};

static void *take_pages(struct worker *worker, size_t size)
{
    void *pages = arena_take(worker->arena, size);
    if (pages)
        return pages;
    worker_refused_memory(worker);
    return arena_take(worker->arena, size);
}

static struct block *carve(struct worker *worker, size_t size)
{
    struct block_store *store = &worker->blocks;
    if (!store->slab_size) {
        arena_keep_reserve(worker->arena);
        store->slab_size = FIRST_SLAB;
    }
    if (size >= LARGE_BLOCK)
        return take_pages(worker, size);
    if (store->left < size) {
        while (store->slab_size < size)
            store->slab_size *= 2;
        store->next = take_pages(worker, store->slab_size);
        store->left = store->next ? store->slab_size : 0;
        if (!store->next)
            return NULL;
        if (store->slab_size < LARGEST_SLAB)
            store->slab_size *= 2;
    }
    struct block *block = (struct block *)store->next;
    store->next += size;
    store->left -= size;
    return block;
}

/* A free block's `size` is how much of it is counted as idle. */
struct block *block_new(struct worker *worker, size_t size)
{
    struct block_store *store = &worker->blocks;
    size_t class = size_class(sizeof(struct block) + size + store->guard);
    struct block *block = store->free[class];
    if (block) {
        store->free[class] = block->next;
        store->idle -= block->size;
        if (store->guard)
            unpoison(block->bytes, size);
        memset(block->bytes, 0, size);
    } else if (!(block = carve(worker, class_size(class)))) {
        return NULL;
    }
    if (store->guard) {
        unpoison(block->bytes + size, store->guard);
        memset(block->bytes + size, GUARD_BYTE, store->guard);
        poison(block->bytes, class_size(class) - sizeof *block);
    }
    *block = (struct block){.size = size, .class = class};
    pool_count(&worker->pool, block_bytes(block));
    return block;
}

static void free_block(struct worker *worker, struct block *block)
{
    struct block_store *store = &worker->blocks;
    size_t size = block->size;
    worker->pool.used -= block_bytes(block);
    block->size = size >= LARGE_BLOCK && store->idle + size <= MOST_IDLE ? size : 0;
    if (size >= LARGE_BLOCK && !block->size)
        arena_discard(block->bytes, size);
    store->idle += block->size;
    block->next = store->free[block->class];
    store->free[block->class] = block;
}

void block_attach(struct worker *worker, struct lp *lp, uint32_t id, struct block *block)
{
    block->previous = lp->blocks && lp->blocks->has_timers ? lp->blocks : NULL;
    struct block **link = block->previous ? &block->previous->next : &lp->blocks;
    block->next = *link;
    if (block->next)
        block->next->previous = block;
    *link = block;
    block->owner = id + 1;
    block->holders++;
    if (worker->blocks.guard)
        unpoison(block->bytes, block->size);
}

void block_let_go(struct worker *worker, struct block *block)
{
    if (!--block->holders)
        free_block(worker, block);
}

void block_detach(struct worker *worker, struct lp *lp, struct block *block)
{
    *(block->previous ? &block->previous->next : &lp->blocks) = block->next;
    if (block->next)
        block->next->previous = block->previous;
    block->owner = 0;
    if (worker->blocks.guard)
        poison(block->bytes, class_size(block->class) - sizeof *block);
    block_let_go(worker, block);
}

void blocks_detach_all(struct worker *worker, struct lp *lp)
{
    while (lp->blocks)
        block_detach(worker, lp, lp->blocks);
}

void *prn_alloc(prn_lp *lp, size_t size)
{
    struct worker *worker = worker_of(lp);
    if (!lp_may_change(lp, __func__))
        return NULL;
    if (size > worker->sim->memory || size >> (LARGEST_BITS - 1)) {
        prn_raise(lp, "prn_alloc() of %zu bytes is more than --memory", size);
        return NULL;
    }
    lp_has_room(lp); /* models seldom look for NULL, so they still get this block */
    struct block *block = block_new(worker, size);
    if (!block)
        return NULL;
    block_attach(worker, lp->lp, lp->id, block);
    if (lp_logs_changes(lp))
        note_add(lp, NOTE_ALLOCATED, &block, sizeof block);
    return block->bytes;
}

void prn_release(prn_lp *lp, void *memory)
{
    if (!memory || !lp_may_change(lp, __func__))
        return;
    struct block *block = (struct block *)memory - 1;
    if (block->owner != lp->id + 1) {
        prn_raise(lp, "prn_release() of memory that the LP does not hold");
        return;
    }
    if (lp_logs_changes(lp) && note_add(lp, NOTE_RELEASED, &block, sizeof block))
        block->holders++;
    block_detach(worker_of(lp), lp->lp, block);
}
