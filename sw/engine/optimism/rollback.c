/* The history going backward: undoing steps, and cancelling what they sent. */
#include "engine/optimism/history.h"

#include <string.h>

static uint64_t children_end(const struct history *history, uint64_t position)
{
    return position + 1 < history->tail ? history_step(history, position + 1)->first_child
                                        : history->child_tail;
}

static void recall_children(struct history *history, uint64_t position)
{
    const struct step *step = history_step(history, position);
    for (uint64_t i = step->first_child; i < children_end(history, position); i++) {
        uint64_t child = history->children[i & (history->child_capacity - 1)];
        if (courier_is_ticket(child))
            courier_recall(history->courier, child, event_stamp(step->event));
        else // NOLINTNEXTLINE(performance-no-int-to-ptr)
            POOL_APPEND(&history->worker->pool, &history->doomed) = (struct event *)child;
    }
}

/* Puts an LP back as it was before a step, from a copy. */
static void restore(struct history *history, uint32_t id, const struct step *step)
{
    struct worker *worker = history->worker;
    struct saving *saving = &history->saving;
    if (step->save == STEP_INLINE) {
        blocks_detach_all(worker, worker_lp(worker, id));
        memcpy(worker_lp(worker, id), step->saved, worker_lp_size(worker, id));
        if (saving->bases)
            saving_base(saving, id)->left = 0;
        return;
    }
    const struct event *since[SAVING_MOST_EVENTS];
    unsigned count = 0;
    while (!step->save && step->previous >= history->head) {
        step = history_step(history, step->previous);
        since[count++] = step->event;
    }
    saving_restore(saving, id, step->save, since, count);
}

/* Undoes an LP's steps back to the one at `earliest`, and puts their events back in the queue. */
static void undo(struct history *history, uint32_t id, uint64_t earliest)
{
    struct worker *worker = history->worker;
    struct lp_history *own = history_of(history, worker_lp(worker, id));
    bool reverses = worker->sim->model.reverse;
    worker->running.speculative = true;
    if (!reverses)
        restore(history, id, history_step(history, earliest));
    worker->meter.counts.rollbacks++;
    while (own->last >= earliest) {
        struct step *step = history_step(history, own->last);
        recall_children(history, own->last);
        if (reverses)
            worker_reverse(worker, worker_lp(worker, step->event->target), step->event, step->notes,
                           (const struct lp *)step->saved);
        else
            notes_drop(worker, step->notes);
        if (step->save != STEP_INLINE)
            saving_drop(&history->saving, step->save);
        step->event->flags &= ~EVENT_DONE;
        queue_push(&worker->queue, step->event);
        step->event = NULL;
        own->last = step->previous;
        history->live--;
        worker->meter.counts.rolled_back++;
        if (worker->simulated)
            worker_spend(worker, &worker->sim->rollback_cost, 1);
    }
    worker->running.speculative = false;
    own->last_time = own->last >= history->head ? history_step(history, own->last)->event->time : 0;
}

static void annihilate(struct history *history, struct event *event)
{
    if (event->flags & EVENT_DONE) {
        uint64_t position = history_of(history, worker_lp(history->worker, event->target))->last;
        while (history_step(history, position)->event != event)
            position = history_step(history, position)->previous;
        undo(history, event->target, position);
    }
    event->flags |= EVENT_CANCELLED;
    history->cancelled++;
}

/* Cancels what the undone steps sent within this node, which may undo more. */
static void finish_rollback(struct history *history, enum phase resumed)
{
    struct worker *worker = history->worker;
    while (history->doomed.count)
        annihilate(history, history->doomed.items[--history->doomed.count]);
    for (; history->tail > history->head && !history_step(history, history->tail - 1)->event;
         history->tail--) {
        history->child_tail = history_step(history, history->tail - 1)->first_child;
        worker->pool.used -= history->step_size;
    }
    meter_phase(&worker->meter, resumed);
    worker->meter.saved_states = history->live;
}

void history_make_way(struct history *history, const struct event *event)
{
    uint64_t earliest = 0;
    uint64_t position = history_of(history, worker_lp(history->worker, event->target))->last;
    while (position >= history->head &&
           event_before(event, history_step(history, position)->event)) {
        earliest = position;
        position = history_step(history, position)->previous;
    }
    if (!earliest)
        return;
    enum phase resumed = meter_phase(&history->worker->meter, PHASE_ROLLBACK);
    undo(history, event->target, earliest);
    finish_rollback(history, resumed);
    courier_send_antimessages(history->courier);
}

void history_cancel(struct history *history, struct event *event)
{
    enum phase resumed = meter_phase(&history->worker->meter, PHASE_ROLLBACK);
    annihilate(history, event);
    finish_rollback(history, resumed);
}

bool history_cancel_back(struct history *history, struct prn_stamp stamp)
{
    enum phase resumed = meter_phase(&history->worker->meter, PHASE_ROLLBACK);
    size_t live = history->live;
    stamp = stamp_later(stamp, history->settled);
    for (uint64_t position = history->head; position < history->tail; position++) {
        const struct event *event = history_step(history, position)->event;
        if (event && !prn_before(event_stamp(event), stamp))
            undo(history, event->target, position);
    }
    finish_rollback(history, resumed);
    courier_send_antimessages(history->courier);
    return history->live < live;
}
