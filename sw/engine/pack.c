#include "engine/pack.h"

#include "engine/poison.h"
#include "engine/timers.h"

#include <string.h>

/* The state follows this, and then the blocks. Each is padded with zeros to a multiple of 8. */
struct packed_lp {
    uint64_t address, digest, sent, draws;
};

struct packed_block {
    uint64_t address, size;
    uint32_t class, has_timers;
};

static size_t padded(size_t size)
{
    return (size + 7) / 8 * 8;
}

static size_t state_size(const struct worker *worker, uint32_t id)
{
    return worker_lp_size(worker, id) - sizeof(struct lp);
}

size_t lp_packed_size(const struct worker *worker, uint32_t id)
{
    size_t size = sizeof(struct packed_lp) + state_size(worker, id);
    for (const struct block *block = worker_lp(worker, id)->blocks; block; block = block->next)
        size += sizeof(struct packed_block) + padded(block->size);
    return size;
}

static unsigned char *put(unsigned char *to, const void *bytes, size_t size)
{
    memcpy(to, bytes, size);
    memset(to + size, 0, padded(size) - size);
    return to + padded(size);
}

void lp_pack(const struct worker *worker, uint32_t id, void *to)
{
    const struct lp *lp = worker_lp(worker, id);
    struct packed_lp head = {(uintptr_t)lp, lp->digest, lp->sent, lp->draws};
    to = put(put(to, &head, sizeof head), lp->state, state_size(worker, id));
    for (const struct block *block = lp->blocks; block; block = block->next) {
        struct packed_block packed = {(uintptr_t)block, block->size, block->class,
                                      block->has_timers};
        to = put(put(to, &packed, sizeof packed), block->bytes, block->size);
    }
}

/* Returns how many of the bytes it took, or 0 if they are not a block. */
static size_t unpack_block(struct worker *worker, uint32_t id, const unsigned char *bytes,
                           size_t size)
{
    struct lp *lp = worker_lp(worker, id);
    struct packed_block packed;
    if (size < sizeof packed)
        return 0;
    memcpy(&packed, bytes, sizeof packed);
    if (packed.size > size || sizeof packed + padded(packed.size) > size ||
        packed.class >= SIZE_CLASSES || packed.address % _Alignof(struct block) ||
        sizeof(struct block) + packed.size > class_size(packed.class) ||
        !arena_holds(worker->arena, packed.address, class_size(packed.class)) ||
        (packed.has_timers && lp->blocks))
        return 0;

    struct block *block = (struct block *)(uintptr_t)packed.address;
    *block = (struct block){
        .size = packed.size, .class = packed.class, .has_timers = packed.has_timers != 0};
    if (worker->blocks.guard)
        poison(block->bytes, class_size(block->class) - sizeof *block);
    block_attach(worker, lp, id, block);
    memcpy(block->bytes, bytes + sizeof packed, block->size);
    pool_count(&worker->pool, block_bytes(block));
    return !block->has_timers || timers_are_sound(block) ? sizeof packed + padded(packed.size) : 0;
}

bool lp_unpack(struct worker *worker, uint32_t id, const void *bytes, size_t size)
{
    const prn_sim *sim = worker->sim;
    struct packed_lp head;
    if (!sim->resuming || id >= sim->lps || !worker_owns(worker, id) || worker_lp(worker, id) ||
        size < sizeof head + state_size(worker, id))
        return false;
    memcpy(&head, bytes, sizeof head);
    if (head.address % _Alignof(struct lp) || !arena_holds(worker->arena, head.address - LP_HEADER,
                                                           LP_HEADER + worker_lp_size(worker, id)))
        return false;

    struct lp *lp = worker->directory.at[id] = (struct lp *)(uintptr_t)head.address;
    const unsigned char *next = (const unsigned char *)bytes + sizeof head;
    *lp = (struct lp){head.digest, head.sent, head.draws};
    memcpy(lp->state, next, state_size(worker, id));
    next += state_size(worker, id);
    for (const unsigned char *end = (const unsigned char *)bytes + size; next < end;) {
        size_t taken = unpack_block(worker, id, next, (size_t)(end - next));
        if (!taken)
            return false;
        next += taken;
    }
    return true;
}

void pending_each(struct worker *worker, void (*visit)(void *context, const struct event *event),
                  void *context)
{
    queue_each(&worker->queue, visit, context);
}

bool pending_add(struct worker *worker, const struct event *event)
{
    const prn_sim *sim = worker->sim;
    if (event->target >= sim->lps || event->sender >= sim->lps || event->time == UINT64_MAX ||
        event->flags & ~EVENT_TIMER || !worker_owns(worker, event->target))
        return false;
    worker->bytes_sent += event_bytes(event); /* as if to itself */
    queue_push(&worker->queue, worker_unpack(worker, &(struct prn_message){.data = event}, 0));
    return true;
}
