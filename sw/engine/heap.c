#include "engine/heap.h"

static void sift_up(struct entry *items, size_t hole, struct entry moving)
{
    for (; hole > 0 && entry_before(moving, items[(hole - 1) / 2]); hole = (hole - 1) / 2)
        items[hole] = items[(hole - 1) / 2];
    items[hole] = moving;
}

void heap_push_entry(struct heap *heap, struct pool *pool, struct entry entry)
{
    POOL_APPEND(pool, heap) = entry;
    sift_up(heap->items, heap->count - 1, entry);
}

/* The last item belongs near the bottom, so the hole goes all the way down before it is filled. */
struct event *heap_pop(struct heap *heap)
{
    struct entry *items = heap->items;
    struct event *first = items[0].event;
    size_t count = --heap->count;
    size_t hole = 0;
    for (size_t child = 1; child < count; hole = child, child = 2 * hole + 1) {
        child += child + 1 < count && entry_before(items[child + 1], items[child]);
        items[hole] = items[child];
    }
    sift_up(items, hole, items[count]);
    return first;
}
