/* The timers that an LP has set and that are still to come. They are a set of numbers in one of its
 * blocks, so they roll back and are packed with it. A timer's event stays in the queue when it is
 * cancelled, and is void when its time comes. */
#ifndef ENGINE_TIMERS_H
#define ENGINE_TIMERS_H

#include "engine/blocks.h"

/* Never 0. It is odd for a timer that is set for PRN_FOREVER. */
static inline uint64_t timer_number(uint64_t count, bool forever)
{
    return 2 * (count + 1) + forever;
}

/* These two change the LP of the running handler. The second says whether the timer was there. */
void timers_add(prn_lp *lp, uint64_t number);
bool timers_remove(prn_lp *lp, uint64_t number);

bool timers_have(const struct lp *lp, uint64_t number);
/* Whether any is set for a finite time. */
bool timers_are_due(const struct lp *lp);
/* For a block that was read from a file. */
bool timers_are_sound(const struct block *block);

static inline bool event_is_void(const struct event *event, const struct lp *lp)
{
    return event->flags & EVENT_TIMER && !timers_have(lp, timer_number(event->count, false));
}

#endif
