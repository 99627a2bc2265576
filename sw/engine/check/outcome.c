#include "engine/check/outcome.h"

#include <string.h>

static bool is_new(const struct block *block)
{
    return block->holders == 1;
}

/* The engine's table of timers may be laid out in more than one way. */
static const struct block *first_block(const struct lp *lp)
{
    return lp->blocks && lp->blocks->has_timers ? lp->blocks->next : lp->blocks;
}

void outcome_take_lp(struct words *outcome, const struct worker *worker, uint32_t id)
{
    const struct lp *lp = worker_lp(worker, id);
    words_put(outcome, lp->draws);
    words_put_bytes(outcome, lp->state, worker_lp_size(worker, id) - sizeof *lp);
    for (const struct block *block = first_block(lp); block; block = block->next) {
        words_put(outcome, is_new(block) ? 0 : (uintptr_t)block);
        words_put_bytes(outcome, block->bytes, block->size);
    }
}

void outcome_take(struct words *outcome, const struct worker *worker)
{
    const struct prn_lp *running = &worker->running;
    outcome->count = 0;
    words_put(outcome, running->sent.count);
    for (size_t i = 0; i < running->sent.count; i++)
        words_put_bytes(outcome, running->sent.items[i], event_bytes(running->sent.items[i]));
    for (const struct note *note = running->notes; note; note = note->next) {
        words_put(outcome, note->kind + 1);
        words_put_bytes(outcome, note->bytes, note->size);
    }
    words_put(outcome, 0);
    outcome_take_lp(outcome, worker, running->id);
}

/* Blocks that two calls allocate need not have one address, so pointers to blocks may differ. */
static bool differs(struct word_reader *outcome, struct worker *worker, const unsigned char *now,
                    size_t size, struct contrast *contrast)
{
    size_t kept;
    const unsigned char *then = words_get_bytes(outcome, &kept);
    if (kept != size || memcmp(then, now, size) == 0)
        return kept != size;
    for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
        uint64_t before = 0, after = 0;
        size_t width = size - at < sizeof before ? size - at : sizeof before;
        memcpy(&before, then + at, width);
        memcpy(&after, now + at, width);
        if (before == after ||
            (arena_holds(worker->arena, before, 1) && arena_holds(worker->arena, after, 1)))
            continue;
        for (contrast->offset = at; then[contrast->offset] == now[contrast->offset];)
            contrast->offset++;
        contrast->word = after;
        return true;
    }
    return false;
}

/* An older block is found by its address, and a new one by its place among the new. */
struct contrast outcome_compare_lp(struct word_reader *outcome, struct worker *worker, uint32_t id)
{
    const struct lp *lp = worker_lp(worker, id);
    struct contrast contrast = {IN_STATE};
    if (words_get(outcome) != lp->draws ||
        differs(outcome, worker, lp->state, worker_lp_size(worker, id) - sizeof *lp, &contrast))
        return contrast;

    contrast.where = IN_BLOCKS;
    const struct block *counted = first_block(lp);
    for (const struct block *next_new = counted; reader_has_more(outcome);
         counted = counted->next) {
        const struct block *block = (const struct block *)(uintptr_t)words_get(outcome);
        for (; !block && next_new; next_new = next_new->next)
            block = is_new(next_new) ? next_new : NULL;
        if (!counted || !block || block->owner != id + 1 ||
            differs(outcome, worker, block->bytes, block->size, &contrast))
            return contrast;
    }
    return (struct contrast){counted ? IN_BLOCKS : ALIKE};
}

static struct contrast compare_sends(struct word_reader *outcome, const struct prn_lp *running)
{
    if (words_get(outcome) != running->sent.count)
        return (struct contrast){IN_SENDS};
    for (size_t i = 0; i < running->sent.count; i++) {
        size_t size;
        const struct event *then = words_get_bytes(outcome, &size);
        const struct event *now = running->sent.items[i];
        if (memcmp((const void *)then, (const void *)now, sizeof *now) != 0)
            return (struct contrast){IN_SENDS};
        if (memcmp(then->payload, now->payload, now->size) == 0)
            continue;
        struct contrast contrast = {IN_PAYLOAD};
        while (then->payload[contrast.offset] == now->payload[contrast.offset])
            contrast.offset++;
        return contrast;
    }
    return (struct contrast){ALIKE};
}

struct contrast outcome_compare(const struct words *outcome, struct worker *worker)
{
    const struct prn_lp *running = &worker->running;
    struct word_reader reader = reader_of(outcome->items, words_bytes(outcome));
    struct contrast contrast = compare_sends(&reader, running);
    if (contrast.where != ALIKE)
        return contrast;
    contrast.where = IN_NOTES;
    for (const struct note *note = running->notes; note; note = note->next) {
        if (words_get(&reader) != note->kind + 1 ||
            differs(&reader, worker, note->bytes, note->size, &contrast))
            return contrast;
    }
    return words_get(&reader) ? contrast : outcome_compare_lp(&reader, worker, running->id);
}
