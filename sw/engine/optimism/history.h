/* The events that a node has executed and not yet committed, with what it takes to undo them.
 *
 * They are in one ring, in the order of execution, so committing reads memory in order. Each LP's
 * are also chained backwards, so a straggler undoes only its own LP and what followed from it.
 *
 * External state may be shared among a node's LPs, and can then be restored only in the reverse of
 * the order in which it changed. So there all LPs have one chain, and roll back together. */
#ifndef ENGINE_OPTIMISM_HISTORY_H
#define ENGINE_OPTIMISM_HISTORY_H

#include "engine/optimism/courier.h"
#include "engine/optimism/saving.h"

struct step {
    struct event *event; /* NULL once undone */
    uint64_t previous;   /* the position of its LP's step before it */
    uint64_t first_child;
    struct note *notes;
    struct save *save; /* NULL if an earlier one serves, or STEP_INLINE */
    uint64_t saved[];  /* the LP before the event where it is small, or its head for `reverse` */
};

#define STEP_INLINE ((struct save *)1)

/* In each LP's header. */
struct lp_history {
    uint64_t last; /* the position of its last step, which is committed if before `head` */
    prn_time last_time;
};

_Static_assert(sizeof(struct lp_history) == LP_HEADER, "it fills the header");

struct history {
    struct worker *worker;
    struct courier *courier;
    struct saving saving;

    /* Positions only grow, and index the rings modulo their capacities. */
    unsigned char *steps;
    size_t step_size, step_capacity;
    uint64_t head, tail;
    uint64_t *children; /* what each step sent: an event here, or a courier's ticket */
    size_t child_capacity;
    uint64_t child_tail;

    bool one_chain;
    struct lp_history common; /* in place of each LP's own, if so */

    struct prn_stamp settled;     /* of the latest event that ran with no step */
    size_t live;                  /* steps that are not undone */
    size_t cancelled;             /* events in the queue that are marked so */
    ARRAY(struct event *) doomed; /* to be cancelled before the rollback is over */
};

/* For the node's present LPs, while no step is left. A history starts as zeros. */
void history_open(struct history *history, struct worker *worker, struct courier *courier);

/* The earliest event that is not cancelled, or NULL if none is before the cut. */
static inline struct event *history_next(struct history *history)
{
    struct worker *worker = history->worker;
    struct event *event;
    while ((event = queue_first(&worker->queue)) && UNLIKELY(event->flags & EVENT_CANCELLED)) {
        queue_pop(&worker->queue, event);
        worker_free(worker, event);
        history->cancelled--;
    }
    return event && event->time < worker->cut ? event : NULL;
}

/* Executes up to `most` events that are before `limit`, first undoing any that they should
 * have come before. Returns how many. */
unsigned history_advance(struct history *history, unsigned most, struct prn_stamp limit);
/* The same for events that nothing can undo any more. They need no step, and are committed at once.
 */
unsigned history_run_safe(struct history *history, unsigned most, struct prn_stamp safe);
/* Commits steps from the oldest, until one is not before `final`. */
void history_commit(struct history *history, struct prn_stamp final);
/* The event of the oldest step, or NULL. */
const struct event *history_oldest(const struct history *history);

/* Annihilates an event, and undoes all that followed from it. */
void history_cancel(struct history *history, struct event *event);
/* Undoes every step that is not before `stamp` and can still be undone. Returns whether there
 * was any. */
bool history_cancel_back(struct history *history, struct prn_stamp stamp);

/* For the files that make up the history. */
static inline struct step *history_step(const struct history *history, uint64_t position)
{
    return (struct step *)(history->steps +
                           (position & (history->step_capacity - 1)) * history->step_size);
}

static inline struct lp_history *history_of(struct history *history, const struct lp *lp)
{
    return history->one_chain ? &history->common : lp_header(lp);
}

/* Undoes the steps of `event`'s LP that come after it. */
void history_make_way(struct history *history, const struct event *event);

#endif
