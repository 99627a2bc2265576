/* What a handler may call, but for memory and random numbers. */
#include "engine/lp.h"

#include "engine/records.h"
#include "engine/timers.h"
#include "support/quantity.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_ERROR = 400 };
enum { RAISED = 1, RAISED_FOR_MEMORY /* after which the handler sends no more */ };

uint32_t prn_self(const prn_lp *lp)
{
    return lp->id;
}

const void *prn_shared(const prn_lp *lp)
{
    return worker_of(lp)->sim->shared;
}

void *prn_state(const prn_lp *lp)
{
    return lp->lp->state;
}

bool prn_is_speculative(const prn_lp *lp)
{
    return lp->speculative;
}

/* The first error stays, whatever follows it. */
void prn_raise(prn_lp *lp, const char *format, ...)
{
    const prn_sim *sim = worker_of(lp)->sim;
    if (lp->raised)
        return;
    lp->raised = RAISED;
    char cause[LONGEST_ERROR];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    char text[2 * LONGEST_ERROR];
    struct lp_name name = simulation_name(sim, lp->id);
    if (lp->handler == IN_FINISH)
        (void)snprintf(text, sizeof text, "%s at the end: %s", name.text, cause);
    else
        (void)snprintf(text, sizeof text, "%s at time %.15g: %s", name.text,
                       simulation_units(sim, lp->now.time), cause);
    note_add(lp, NOTE_ERROR, text, strlen(text) + 1);
}

bool lp_misplaced(prn_lp *lp, const char *function)
{
    prn_raise(lp, "%s() cannot be called in the %s handler", function, handler_name(lp->handler));
    return false;
}

void prn_prioritise(prn_lp *lp, int32_t priority)
{
    lp->priority = priority;
}

void prn_weigh(prn_lp *lp, double factor)
{
    const double heaviest = 1e9;
    if (factor >= 0 && factor <= heaviest)
        lp->weight = factor;
    else
        prn_raise(lp, "an event's weight must be from 0 to %g, not %g", heaviest, factor);
}

/* The least delay that the model has promised for this send; UINT64_MAX if it has no such link. */
static inline __attribute__((always_inline)) prn_time promised(const prn_sim *sim, uint32_t from,
                                                               uint32_t to)
{
    const struct links *links = &sim->links;
    if (!links->first)
        return to == from ? 0 : links->lookahead;
    if (to == from && !links->has_loops)
        return 0;
    const struct link *link = links_find(links, from, to);
    if (link)
        return link->lookahead;
    return to == from ? 0 : UINT64_MAX;
}

static __attribute__((cold)) void refuse_send(prn_lp *lp, uint32_t to, prn_time delay, size_t size)
{
    const prn_sim *sim = worker_of(lp)->sim;
    if (!lp_may_change(lp, "prn_schedule"))
        return;
    if (to >= sim->lps) {
        prn_raise(lp, "it sent to LP %" PRIu32 ", but the last is %" PRIu32, to, sim->lps - 1);
        return;
    }
    struct lp_name target = simulation_name(sim, to);
    prn_time lookahead = promised(sim, lp->id, to);
    if (size > PRN_MAX_PAYLOAD)
        prn_raise(lp, "a payload of %zu bytes is over the limit of %u", size, PRN_MAX_PAYLOAD);
    else if (lookahead == UINT64_MAX)
        prn_raise(lp, "it sent to %s over a link that the model did not declare", target.text);
    else if (delay < lookahead)
        prn_raise(lp, "it sent to %s with a delay of %.15g, under that link's lookahead of %.15g",
                  target.text, simulation_units(sim, delay), simulation_units(sim, lookahead));
    else
        prn_raise(lp, "a chain of events with no delay is longer than the limit of %u",
                  PRN_MAX_DEPTH);
}

/* A delay with its top bit set is what a negative number or a NaN becomes as ticks. It is taken at
 * its word only if the event is then due within the run. Returns whether the event is to be kept.
 */
static __attribute__((cold)) bool admit_far_event(prn_lp *lp, prn_time delay, prn_time time,
                                                  unsigned flags)
{
    const prn_sim *sim = worker_of(lp)->sim;
    const prn_time not_a_number = (prn_time)INT64_MAX + 1;
    bool is_kept =
        sim->resumable && sim->end != UINT64_MAX && delay < not_a_number && time != UINT64_MAX;
    if (delay == PRN_FOREVER)
        return false;
    if (sim->real_time && !(prn_real_of_time(delay) >= 0))
        prn_raise(lp, "it scheduled an event with a delay of %g", prn_real_of_time(delay));
    else if (delay == not_a_number)
        prn_raise(lp, "it scheduled an event with a delay that is NaN or too large for 63 bits");
    else if (time < sim->last_time || is_kept)
        return true;
    else if (delay > not_a_number)
        prn_raise(lp, "it scheduled an event with a negative delay, of -%.15g",
                  simulation_units(sim, -delay));
    else if (sim->end == UINT64_MAX)
        prn_raise(lp, "it scheduled an event past the profile's last time, %.15g; give --end",
                  simulation_units(sim, sim->last_time));
    else if (!(flags & EVENT_TIMER))
        lp->lp->sent |= LP_PASSED_END;
    return false;
}

static __attribute__((cold)) bool make_room_to_send(prn_lp *lp)
{
    struct event **items =
        pool_try_to_grow(&worker_of(lp)->pool, lp->sent.items, &lp->sent.capacity, sizeof *items);
    if (items)
        lp->sent.items = items;
    else
        worker_refused_memory(worker_of(lp));
    return items;
}

static inline void add_sent(prn_lp *lp, struct event *event, const struct event *head,
                            const void *payload)
{
    *event = *head;
    lp->sent.items[lp->sent.count++] = event;
    if (head->size)
        memcpy(event->payload, payload, head->size);
}

/* Returns false if the send was refused. */
static __attribute__((noinline)) bool send(prn_lp *lp, uint32_t to, prn_time delay,
                                           const void *payload, size_t size, unsigned flags)
{
    const prn_sim *sim = worker_of(lp)->sim;
    struct prn_stamp stamp = simulation_after(sim, lp->now, delay);
    prn_time lookahead = LIKELY(to < sim->lps) ? promised(sim, lp->id, to) : UINT64_MAX;
    if (UNLIKELY(lp->handler > IN_EVENT || lookahead == UINT64_MAX || delay < lookahead ||
                 size > PRN_MAX_PAYLOAD || stamp.depth > PRN_MAX_DEPTH)) {
        refuse_send(lp, to, delay, size);
        return false;
    }
    uint64_t count = lp->lp->sent++;
    if (UNLIKELY(stamp.time >= sim->last_time || delay > INT64_MAX) &&
        !admit_far_event(lp, delay, stamp.time, flags))
        return true;
    if (lp->raised == RAISED_FOR_MEMORY || !lp_has_room(lp) ||
        (lp->sent.count == lp->sent.capacity && !make_room_to_send(lp)))
        return false;

    struct event *event = lp_take(lp, sizeof *event + size);
    if (UNLIKELY(!event))
        return false;
    add_sent(lp, event,
             &(struct event){stamp.time, count, flags, lp->id, to, lp->priority,
                             (uint16_t)stamp.depth, (uint16_t)size},
             payload);
    return true;
}

/* The usual send makes no call but the last. Anything else is left to send(). */
void prn_schedule(prn_lp *lp, uint32_t to, prn_time delay, const void *payload, size_t size)
{
    struct worker *worker = worker_of(lp);
    const prn_sim *sim = worker->sim;
    prn_time time = lp->now.time + delay;
    struct event *event;
    if (UNLIKELY(time <= lp->now.time) || UNLIKELY(time >= worker->plain_before) ||
        UNLIKELY(lp->handler > IN_EVENT) || UNLIKELY(to >= sim->lps) ||
        UNLIKELY(size > SMALL_SIZE - sizeof *event) ||
        UNLIKELY(lp->sent.count == lp->sent.capacity) ||
        UNLIKELY(delay < promised(sim, lp->id, to)) ||
        UNLIKELY(!(event = pool_reuse(&worker->pool, sizeof *event + size)))) {
        send(lp, to, delay, payload, size, 0);
        return;
    }
    add_sent(lp, event,
             &(struct event){time, lp->lp->sent++, 0, lp->id, to, lp->priority, 0, (uint16_t)size},
             payload);
}

bool lp_has_room(prn_lp *lp)
{
    enum { SLACK = 16 << 20 };
    struct worker *worker = worker_of(lp);
    size_t used = worker_memory(worker);
    if (LIKELY(used <= SLACK || used - SLACK <= worker->sim->memory))
        return true;
    /* The event now fails the run or is undone, and what it sent would only be copied. */
    while (lp->sent.count)
        worker_free(worker, lp->sent.items[--lp->sent.count]);
    prn_raise(lp,
              "out of memory: the LPs and their pending events need %s or more, and --memory is %s",
              quantity((double)used, UNIT_BYTES).text,
              quantity((double)worker->sim->memory, UNIT_BYTES).text);
    lp->raised = RAISED_FOR_MEMORY;
    return false;
}

prn_timer prn_set_timer(prn_lp *lp, prn_time delay, const void *payload, size_t size)
{
    if (!lp_may_change(lp, __func__))
        return (prn_timer){0};
    prn_timer timer = {timer_number(lp->lp->sent & ~LP_PASSED_END, delay == PRN_FOREVER)};
    if (!send(lp, lp->id, delay, payload, size, EVENT_TIMER))
        return (prn_timer){0};
    timers_add(lp, timer.number);
    return timer;
}

static bool may_output(prn_lp *lp, const char *function)
{
    return lp->handler >= IN_COMMIT || lp_misplaced(lp, function);
}

void prn_record(prn_lp *lp, const void *record, size_t size)
{
    struct worker *worker = worker_of(lp);
    if (size > PRN_MAX_STATE)
        prn_raise(lp, "a record of %zu bytes is over the limit of %u", size, PRN_MAX_STATE);
    else if (may_output(lp, __func__) && worker->sim->model.collect)
        records_add(worker, &worker->sim->records, &worker->records,
                    &(struct spool_item){lp->now.time, lp->id, size}, record);
}

void prn_tally(prn_lp *lp, unsigned tally, uint64_t amount)
{
    if (tally >= PRN_TALLIES)
        prn_raise(lp, "there is no tally %u: the last is %u", tally, PRN_TALLIES - 1);
    else if (may_output(lp, __func__))
        worker_of(lp)->meter.counts.tallies[tally] += amount;
}
