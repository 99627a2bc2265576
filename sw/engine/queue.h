/* A worker's pending events: a calendar whose days are unsorted until they come.
 *
 * A push appends to its day. When a day comes it is sorted into an array, so the next events are
 * known and can be prefetched. What falls outside the calendar goes to one of two heaps, which
 * bounds the worst case. The length of a day follows the rate at which events are taken. */
#ifndef ENGINE_QUEUE_H
#define ENGINE_QUEUE_H

#include "engine/heap.h"

enum { QUEUE_PAGE = 16, QUEUE_TRAY = 128, QUEUE_PREFETCH = 12 };

struct page {
    struct page *next;
    struct entry entries[QUEUE_PAGE];
};

struct day {
    struct page *page; /* the one being filled; the others are full */
    size_t count;
};

struct queue {
    struct entry *next, *end; /* the rest of today, sorted */
    struct heap late;         /* pushed for today or earlier, once today was sorted */
    struct heap far;          /* beyond the last day */
    size_t count;

    unsigned shift;    /* a day is 2^shift ticks */
    uint64_t tomorrow; /* the first day that is not yet sorted */
    size_t day_count;  /* a power of two */
    struct day *days;
    size_t booked; /* entries in all days */
    struct page *spare;

    struct entry *sorted, *scratch;
    size_t sorted_capacity;

    uint64_t taken, taken_at_review, next_review;
    uint64_t empty_days; /* passed since the review */
    prn_time time_at_review;
    struct pool *pool;

    /* Pushed, and not yet in their days. An event's time comes late out of its handler, and a store
     * to an address that depends on it would hold up the loads of the next event. */
    size_t in_tray;
    struct entry tray[QUEUE_TRAY];
};

void queue_open(struct queue *queue, struct pool *pool);

/* Returns whether it has taken the event over. */
typedef bool queue_sieve(void *context, struct event *event);
typedef void queue_visitor(void *context, const struct event *event);

/* Offers every event to `takes`, and keeps the rest. */
void queue_sift(struct queue *queue, queue_sieve *takes, void *context);
/* Shows every event, in no particular order. */
void queue_each(const struct queue *queue, queue_visitor *visit, void *context);
/* Frees the events that are marked as cancelled. */
void queue_purge(struct queue *queue);

void queue_file_tray(struct queue *queue);
struct event *queue_find_first(struct queue *queue);

static inline void queue_push(struct queue *queue, struct event *event)
{
    queue->count++;
    if (UNLIKELY(event->time >> queue->shift < queue->tomorrow)) {
        heap_push(&queue->late, queue->pool, event);
        return;
    }
    queue->tray[queue->in_tray++] = (struct entry){event->time, event};
    if (UNLIKELY(queue->in_tray == QUEUE_TRAY))
        queue_file_tray(queue);
}

/* The earliest event, or NULL. */
static inline struct event *queue_first(struct queue *queue)
{
    if (LIKELY(queue->next != queue->end && !queue->late.count))
        return queue->next->event;
    return queue_find_first(queue);
}

/* Removes the event that queue_first() just gave. */
static inline void queue_pop(struct queue *queue, const struct event *first)
{
    queue->count--;
    queue->taken++;
    if (queue->end - queue->next > QUEUE_PREFETCH)
        __builtin_prefetch(queue->next[QUEUE_PREFETCH].event);
    if (LIKELY(first != heap_first(&queue->late)))
        queue->next++;
    else
        heap_pop(&queue->late);
}

/* An event that will probably come this many places from now, or NULL. */
static inline const struct event *queue_ahead(const struct queue *queue, ptrdiff_t places)
{
    return queue->end - queue->next > places ? queue->next[places].event : NULL;
}

#endif
