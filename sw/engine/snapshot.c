#include "engine/snapshot.h"

#include <string.h>

static size_t saved_size(const struct block *block)
{
    return sizeof(void *) + ((size_t)block->size + 7) / 8 * 8;
}

struct snapshot *snapshot_take(struct worker *worker, uint32_t id)
{
    const struct lp *lp = worker_lp(worker, id);
    size_t lp_size = worker_lp_size(worker, id);
    size_t size = lp_size;
    size_t blocks = 0;
    for (const struct block *block = lp->blocks; block; block = block->next, blocks++)
        size += saved_size(block);
    struct snapshot *snapshot = pool_take(&worker->pool, sizeof *snapshot + size);
    *snapshot = (struct snapshot){size, id, (uint32_t)lp_size, blocks};
    memcpy(snapshot->bytes, lp, lp_size);

    unsigned char *at = snapshot->bytes + lp_size;
    for (struct block *block = lp->blocks; block; at += saved_size(block), block = block->next) {
        block->holders++;
        *(struct block **)at = block;
        memcpy(at + sizeof(void *), block->bytes, block->size);
    }
    return snapshot;
}

void snapshot_restore(struct worker *worker, const struct snapshot *snapshot)
{
    struct lp *lp = worker_lp(worker, snapshot->id);
    blocks_detach_all(worker, lp);
    memcpy(lp, snapshot->bytes, snapshot->lp_size);
    lp->blocks = NULL;
    for (size_t at = snapshot->lp_size; at < snapshot->size;) {
        struct block *block = *(struct block *const *)(snapshot->bytes + at);
        block_attach(worker, lp, snapshot->id, block);
        memcpy(block->bytes, snapshot->bytes + at + sizeof(void *), block->size);
        at += saved_size(block);
    }
}

void snapshot_free(struct worker *worker, struct snapshot *snapshot)
{
    if (!snapshot)
        return;
    for (size_t at = snapshot->lp_size; at < snapshot->size;) {
        struct block *block = *(struct block **)(snapshot->bytes + at);
        at += saved_size(block);
        block_let_go(worker, block);
    }
    pool_give(&worker->pool, snapshot, sizeof *snapshot + snapshot->size);
}
