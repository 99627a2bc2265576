/* The history going forward: executing and committing. */
#include "engine/optimism/history.h"

#include <string.h>

void history_open(struct history *history, struct worker *worker, struct courier *courier)
{
    history->worker = worker;
    history->courier = courier;
    history->one_chain = worker->sim->external;
    history->head = history->tail = history->tail + 1;
    saving_open(&history->saving, worker);
    history->step_size = sizeof(struct step) + history->saving.inline_size;
    pool_free_array(history->steps);
    history->steps = NULL;
    history->step_capacity = 0;
}

static inline struct step *add_step(struct history *history)
{
    struct pool *pool = &history->worker->pool;
    if (UNLIKELY(history->tail - history->head == history->step_capacity))
        history->steps =
            pool_grow_ring(pool, history->steps, &history->step_capacity, history->step_size);
    pool->used += history->step_size;
    return history_step(history, history->tail++);
}

static inline void add_child(struct history *history, uint64_t first_kept, uint64_t child)
{
    if (UNLIKELY(history->child_tail - first_kept == history->child_capacity))
        history->children = pool_grow_ring(&history->worker->pool, history->children,
                                           &history->child_capacity, sizeof *history->children);
    history->children[history->child_tail++ & (history->child_capacity - 1)] = child;
}

static inline void save(struct history *history, struct step *step, const struct lp *lp)
{
    struct worker *worker = history->worker;
    uint32_t id = step->event->target;
    size_t size = worker_lp_size(worker, id);
    step->save = STEP_INLINE;
    if (worker->sim->model.reverse) {
        *(struct lp *)step->saved = *lp;
        return;
    }
    if (LIKELY(size <= history->saving.inline_size && !lp->blocks &&
               !saving_covers(&history->saving, id)))
        memcpy(step->saved, lp, size);
    else
        step->save = saving_before(&history->saving, id);
    if (worker->simulated && step->save)
        worker_spend(worker, &worker->sim->save_cost, 1);
}

static inline void speculate(struct history *history, struct event *event)
{
    struct worker *worker = history->worker;
    struct lp *lp = worker_lp(worker, event->target);
    struct lp_history *own = history_of(history, lp);
    if (UNLIKELY(event->time <= own->last_time))
        history_make_way(history, event);

    struct step *step = add_step(history);
    step->event = event;
    step->previous = own->last;
    step->first_child = history->child_tail;
    *own = (struct lp_history){history->tail - 1, event->time};
    save(history, step, lp);
    worker->meter.saved_states = ++history->live;

    worker->running.speculative = true;
    worker_execute(worker, lp, event);
    worker->running.speculative = false;
    step->notes = worker->running.notes;
    event->flags |= EVENT_DONE;

    uint64_t first_kept = history_step(history, history->head)->first_child;
    for (size_t i = 0; i < worker->running.sent.count; i++) {
        struct event *child = worker->running.sent.items[i];
        if (worker_owns(worker, child->target)) {
            queue_push(&worker->queue, child);
            add_child(history, first_kept, (uintptr_t)child);
        } else {
            add_child(history, first_kept, courier_send(history->courier, child, event->time));
        }
    }
}

unsigned history_advance(struct history *history, unsigned most, struct prn_stamp limit)
{
    unsigned ran = 0;
    for (struct event *event;
         ran < most && (event = history_next(history)) && prn_before(event_stamp(event), limit);
         ran++) {
        worker_pop(history->worker, event);
        speculate(history, event);
    }
    return ran;
}

static unsigned run_plain(struct history *history, unsigned most, struct prn_stamp safe)
{
    if (history->live || history->saving.bases)
        return 0;
    return worker_run_plain(history->worker, safe.time, most, courier_post_final, history->courier);
}

/* An LP that still has steps must commit those first, and may have some to undo. */
unsigned history_run_safe(struct history *history, unsigned most, struct prn_stamp safe)
{
    struct worker *worker = history->worker;
    unsigned ran = 0;
    for (struct event *event;
         (ran += run_plain(history, most - ran, safe)) < most && (event = history_next(history)) &&
         prn_before(event_stamp(event), safe);
         ran++) {
        worker_pop(worker, event);
        struct lp *lp = worker_lp(worker, event->target);
        if (history->live && history_of(history, lp)->last >= history->head) {
            speculate(history, event);
            continue;
        }
        history->settled = event_stamp(event);
        worker_execute(worker, lp, event);
        worker_commit(worker, event, worker->running.notes);
        if (UNLIKELY(saving_covers(&history->saving, event->target)))
            saving_pass(&history->saving, event);
        else
            worker_free(worker, event);
        worker_route_sent(worker, courier_post_final, history->courier);
    }
    return ran;
}

void history_commit(struct history *history, struct prn_stamp final)
{
    struct worker *worker = history->worker;
    uint64_t head = history->head;
    for (; head < history->tail; head++) {
        struct step *step = history_step(history, head);
        struct event *event = step->event;
        if (!event)
            continue;
        if (!prn_before(event_stamp(event), final))
            break;
        worker_commit(worker, event, step->notes);
        history->live--;
        if (LIKELY(step->save == STEP_INLINE))
            worker_free(worker, event);
        else
            saving_commit(&history->saving, event, step->save);
    }
    worker->pool.used -= (head - history->head) * history->step_size;
    history->head = head;
    worker->meter.saved_states = history->live;
}

const struct event *history_oldest(const struct history *history)
{
    for (uint64_t position = history->head; position < history->tail; position++) {
        if (history_step(history, position)->event)
            return history_step(history, position)->event;
    }
    return NULL;
}
