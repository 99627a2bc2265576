/* An event, and the total order of events, which depends on the model alone. */
#ifndef ENGINE_EVENT_H
#define ENGINE_EVENT_H

#include <prn/sim.h>

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

enum event_flag {
    EVENT_TIMER = 1,
    /* Under an optimistic protocol: */
    EVENT_DONE = 2,      /* it was executed, and is not yet committed */
    EVENT_CANCELLED = 4, /* by an antimessage, and it waits in the queue to be freed */
};

/* Plain bytes, which mean the same on every node and in a later run. */
struct event {
    prn_time time;
    uint64_t count : 48; /* how many events the sender had sent before */
    uint64_t flags : 16;
    uint32_t sender;
    uint32_t target;
    int32_t priority;
    uint16_t depth;
    uint16_t size;
    unsigned char payload[];
};

static inline size_t event_bytes(const struct event *event)
{
    return sizeof *event + event->size;
}

static inline struct prn_stamp event_stamp(const struct event *event)
{
    return (struct prn_stamp){event->time, event->depth};
}

/* Never, where there is no event. */
static inline struct prn_stamp stamp_of(const struct event *event)
{
    return event ? event_stamp(event) : prn_never();
}

static inline bool stamp_is_never(struct prn_stamp stamp)
{
    return stamp.time == UINT64_MAX;
}

static inline struct prn_stamp stamp_later(struct prn_stamp a, struct prn_stamp b)
{
    return prn_before(a, b) ? b : a;
}

static inline bool event_before(const struct event *a, const struct event *b)
{
    if (a->time != b->time)
        return a->time < b->time;
    if (a->depth != b->depth)
        return a->depth < b->depth;
    if (UNLIKELY(a->priority != b->priority))
        return a->priority < b->priority;
    return a->sender != b->sender ? a->sender < b->sender : a->count < b->count;
}

/* A sum that stops at the largest time, so that "never" stays never. */
static inline prn_time time_after(prn_time time, prn_time delay)
{
    prn_time sum;
    return __builtin_add_overflow(time, delay, &sum) ? UINT64_MAX : sum;
}

/* The earliest stamp of an event that is sent at `stamp` with at least this delay. */
static inline struct prn_stamp stamp_after(struct prn_stamp stamp, prn_time delay)
{
    if (delay == 0 && !stamp_is_never(stamp))
        return (struct prn_stamp){stamp.time, stamp.depth + 1};
    return (struct prn_stamp){time_after(stamp.time, delay), 0};
}

#endif
