/* The only place where the handlers that take an LP are called. */
#include "engine/study/study.h"
#include "engine/timers.h"
#include "engine/worker.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

static inline void enter(struct worker *worker, enum handler handler, struct lp *lp, uint32_t id,
                         struct prn_stamp now)
{
    struct prn_lp *running = &worker->running;
    running->lp = lp;
    running->id = id;
    running->now = now;
    running->handler = handler;
    running->priority = 0;
    running->has_spare_random = false;
    running->raised = false;
    running->inside = true;
    running->notes = NULL;
}

/* For a handler that may send. The others leave what the last such one sent. */
static inline void enter_to_send(struct worker *worker, enum handler handler, struct lp *lp,
                                 uint32_t id, struct prn_stamp now)
{
    enter(worker, handler, lp, id, now);
    worker->running.weight = 1;
    worker->running.sent.count = 0;
}

/* Frees the notes of a handler that will not be undone, and fails the run if one is an error. */
static void close_some_notes(struct worker *worker, struct note *notes)
{
    const struct note *error = notes_find(notes, NOTE_ERROR);
    if (error && !worker->failed) {
        worker->failed = true;
        worker->until_watched = 1;
        if (worker->node)
            prn_fail(worker->node, "%s", (const char *)error->bytes);
    }
    notes_drop(worker, notes);
}

const char *handler_name(enum handler handler)
{
    static const char *const NAMES[] = {"start", "event", "reverse", "commit", "finish"};
    return NAMES[handler];
}

static inline void close_notes(struct worker *worker, struct note *notes)
{
    if (notes)
        close_some_notes(worker, notes);
}

void worker_start_lps(struct worker *worker, route_function *route, void *context)
{
    const prn_sim *sim = worker->sim;
    for (uint32_t i = 0; i < worker->lp_count && !worker->failed && !worker->started; i++) {
        uint32_t id = worker_lp_at(worker, i);
        struct lp *lp = worker_lp(worker, id);
        lp->digest = XXH3_64bits(&id, sizeof id);
        enter_to_send(worker, IN_START, lp, id, (struct prn_stamp){0, 0});
        if (sim->model.start)
            sim->model.start(&worker->running, lp->state);
        worker->running.inside = false;
        if (worker->observes)
            worker->running.notes = statistics_commit(worker, worker->running.notes, id, 0);
        close_notes(worker, worker->running.notes);
        worker_route_sent(worker, route, context);
    }
    worker->started = true;
}

void worker_finish_lps(struct worker *worker)
{
    const prn_sim *sim = worker->sim;
    for (uint32_t i = 0; i < worker->lp_count && !worker->failed; i++) {
        uint32_t id = worker_lp_at(worker, i);
        struct lp *lp = worker_lp(worker, id);
        worker->meter.counts.digest += lp->digest;
        if (sim->model.finish) {
            enter(worker, IN_FINISH, lp, id, (struct prn_stamp){worker->ended_at, 0});
            sim->model.finish(&worker->running, lp->state);
            worker->running.inside = false;
            close_notes(worker, worker->running.notes);
        }
    }
}

static inline struct prn_event show(const struct event *event)
{
    return (struct prn_event){.time = event->time,
                              .lp = event->target,
                              .sender = event->sender,
                              .payload = event->payload,
                              .size = event->size,
                              .priority = event->priority};
}

static inline __attribute__((always_inline)) struct prn_event
show_with_notes(const struct event *event, struct note *notes)
{
    struct prn_event shown = show(event);
    const struct note *note = notes_find(notes, NOTE_FOR_COMMIT);
    struct note *kept = notes_find(notes, NOTE_KEPT);
    if (note) {
        shown.note = note->bytes;
        shown.note_size = note->size;
    }
    if (kept) {
        shown.kept = kept->bytes;
        shown.kept_size = kept->size;
    }
    return shown;
}

/* The digest rolls back with the LP, so it ends as a chain over the committed events alone. */
static inline uint64_t chain(const prn_sim *sim, uint64_t digest, const struct event *event)
{
    uint64_t head[2] = {event->time,
                        (uint64_t)event->sender << 32 | (uint32_t)event->depth << 16 | event->size};
    digest = XXH3_64bits_withSeed(head, sizeof head, digest);
    return event->size && !sim->external ? XXH3_64bits_withSeed(event->payload, event->size, digest)
                                         : digest;
}

static inline __attribute__((always_inline)) void invoke(struct worker *worker, struct lp *lp,
                                                         const struct event *event)
{
    struct prn_lp *running = &worker->running;
    enter_to_send(worker, IN_EVENT, lp, event->target, event_stamp(event));
    if (UNLIKELY(event->flags & EVENT_TIMER) &&
        !timers_remove(running, timer_number(event->count, false))) {
        running->weight = 0;
        running->inside = false;
        note_add(running, NOTE_VOID, NULL, 0);
        return;
    }
    lp->digest = chain(worker->sim, lp->digest, event);
    struct prn_event shown = show(event);
    worker->sim->model.event(running, lp->state, &shown);
    running->inside = false;
}

void worker_invoke(struct worker *worker, struct lp *lp, const struct event *event)
{
    invoke(worker, lp, event);
}

static void invoke_timed(struct worker *worker, struct lp *lp, const struct event *event)
{
    uint64_t began_ns = meter_wall_ns();
    worker_invoke(worker, lp, event);
    uint32_t until_next = load_add(worker->load, event, meter_wall_ns() - began_ns);
    worker->until_watched = worker->failed ? 1 : until_next;
}

void worker_execute_watched(struct worker *worker, struct lp *lp, const struct event *event)
{
    worker->until_watched = worker->watch || worker->failed ? 1 : UINT32_MAX;
    if (worker->failed)
        enter_to_send(worker, IN_EVENT, lp, event->target, event_stamp(event));
    else if (worker->watch)
        worker->watch(worker, lp, event);
    else if (worker->load)
        invoke_timed(worker, lp, event);
    else
        worker_invoke(worker, lp, event);
    worker->running.inside = false;
}

void worker_discard(struct worker *worker)
{
    struct prn_lp *running = &worker->running;
    notes_drop(worker, running->notes);
    running->notes = NULL;
    while (running->sent.count)
        worker_free(worker, running->sent.items[--running->sent.count]);
}

/* The model's handler finds the blocks that its event released, and those that it allocated. */
void worker_reverse(struct worker *worker, struct lp *lp, const struct event *event,
                    struct note *notes, const struct lp *before)
{
    struct prn_lp *running = &worker->running;
    enter(worker, IN_REVERSE, lp, event->target, event_stamp(event));
    for (const struct note *note = notes; note; note = note->next) {
        if (note->kind == NOTE_RELEASED)
            block_attach(worker, lp, event->target, note_block(note));
    }
    if (!notes_find(notes, NOTE_VOID) && !worker->failed) {
        struct prn_event shown = show_with_notes(event, notes);
        worker->sim->model.reverse(running, lp->state, &shown);
    }
    running->inside = false;
    for (const struct note *note = notes; note; note = note->next) {
        if (note->kind == NOTE_ALLOCATED)
            block_detach(worker, lp, note_block(note));
        else if (note->kind == NOTE_TIMER_SET)
            timers_remove(running, *(const uint64_t *)note->bytes);
        else if (note->kind == NOTE_TIMER_GONE)
            timers_add(running, *(const uint64_t *)note->bytes);
    }
    *lp = (struct lp){before->digest, before->sent, before->draws, lp->blocks};
    close_notes(worker, running->notes);
    notes_drop(worker, notes);
}

static inline __attribute__((always_inline)) void
deliver(struct worker *worker, const struct event *event, struct note *notes)
{
    const prn_sim *sim = worker->sim;
    if (UNLIKELY(notes && notes->kind == NOTE_VOID)) {
        notes_drop(worker, notes);
        return;
    }
    worker_count(worker, event);
    if (sim->lp_events)
        sim->lp_events[event->target]++;
    if (sim->logs_events)
        event_log_add(worker, event);
    if (sim->model.commit && !worker->failed && !notes_find(notes, NOTE_ERROR)) {
        struct prn_event shown = show_with_notes(event, notes);
        enter(worker, IN_COMMIT, worker_lp(worker, event->target), event->target,
              event_stamp(event));
        sim->model.commit(&worker->running, &shown);
        worker->running.inside = false;
        close_notes(worker, worker->running.notes);
    }
    if (worker->observes)
        notes = statistics_commit(worker, notes, event->target, event->time);
    close_notes(worker, notes);
}

/* An event without notes gets a copy of the code that has no search for them. */
void worker_deliver(struct worker *worker, const struct event *event, struct note *notes)
{
    if (notes)
        deliver(worker, event, notes);
    else
        deliver(worker, event, NULL);
}

/* worker_run() with the handler's call laid out in the loop, which is where most runs spend their
 * time. `alone` is a constant in each copy. */
static inline __attribute__((always_inline)) unsigned run_before(struct worker *worker,
                                                                 prn_time limit, unsigned most,
                                                                 bool alone, route_function *send,
                                                                 void *context)
{
    struct event *event;
    unsigned left = most;
    prn_time last = 0;
    for (; left && (event = queue_first(&worker->queue)) && event->time < limit && !event->flags;
         left--) {
        if (UNLIKELY(worker->until_watched == 1))
            break;
        worker->until_watched--;
        worker_pop(worker, event);
        invoke(worker, worker_lp(worker, event->target), event);
        if (UNLIKELY(worker->running.notes)) {
            worker_deliver(worker, event, worker->running.notes);
        } else if (worker->delivers_all) {
            deliver(worker, event, NULL);
        } else {
            worker->meter.counts.committed++;
            last = event->time;
        }
        worker_free(worker, event);
        struct event *const *sent = worker->running.sent.items;
        for (struct event *const *end = sent + worker->running.sent.count; sent < end; sent++) {
            if (alone || worker_owns(worker, (*sent)->target))
                queue_push(&worker->queue, *sent);
            else
                send(context, *sent);
        }
    }
    if (last > worker->meter.counts.last_event_time)
        worker->meter.counts.last_event_time = last;
    return most - left;
}

unsigned worker_run_plain(struct worker *worker, prn_time limit, unsigned most,
                          route_function *send, void *context)
{
    if (worker->simulated || worker->until_watched == 1)
        return 0;
    limit = limit < worker->cut ? limit : worker->cut;
    return worker->lp_count == worker->sim->lps
               ? run_before(worker, limit, most, true, NULL, NULL)
               : run_before(worker, limit, most, false, send, context);
}

unsigned worker_run_before(struct worker *worker, struct prn_stamp limit, unsigned most)
{
    unsigned ran = 0;
    for (struct event *event;
         (ran += worker_run_plain(worker, limit.time, most - ran, worker_post, worker)) < most &&
         (event = worker_next(worker)) && prn_before(event_stamp(event), limit);
         ran++) {
        worker_pop(worker, event);
        worker_run(worker, event, worker_post, worker);
    }
    return ran;
}

int worker_run_alone(struct worker *worker)
{
    int status;
    meter_phase(&worker->meter, PHASE_EVENTS);
    do {
        unsigned ran = worker_run_before(worker, prn_never(), worker->meter.batch);
        struct prn_stamp clock = stamp_of(worker_next(worker));
        status = worker_tick(worker, ran, clock,
                             worker->lp_count ? clock : (struct prn_stamp){worker->from, 0});
    } while (!status && worker_next(worker));
    return status;
}
