/* A binary heap of events. A zeroed one is empty. */
#ifndef ENGINE_HEAP_H
#define ENGINE_HEAP_H

#include "engine/event.h"
#include "engine/pool.h"

/* An event with the key that orders it. Only a tie needs a look at the event. */
struct entry {
    uint64_t key;
    struct event *event;
};

static inline bool entry_before(struct entry a, struct entry b)
{
    return LIKELY(a.key != b.key) ? a.key < b.key : event_before(a.event, b.event);
}

struct heap {
    struct entry *items;
    size_t count, capacity;
};

void heap_push_entry(struct heap *heap, struct pool *pool, struct entry entry);
/* The heap must not be empty. */
struct event *heap_pop(struct heap *heap);

static inline void heap_push(struct heap *heap, struct pool *pool, struct event *event)
{
    heap_push_entry(heap, pool, (struct entry){event->time, event});
}

static inline struct event *heap_first(const struct heap *heap)
{
    return heap->count ? heap->items[0].event : NULL;
}

#endif
