#include "engine/cuts.h"

#include "engine/balance/balance.h"
#include "engine/check/check.h"
#include "engine/protocol.h"
#include "engine/study/study.h"
#include "engine/timers.h"

#include <math.h>
#include <string.h>

/* In the order in which they are called. */
static const struct cut_client *const CLIENTS[] = {
    &RESUMING, &CHECKING, &MILESTONES, &SAVING, &BALANCING, &SHUFFLING, NULL,
};

enum { FASTEST_CHANGE = 8, ON_DEMAND_MARGIN = 4 };
enum { RUN_FOR_A_CUT = 100, LONGEST_SPACE_NS = 500000000 };

/* ---- Collectives ---- */

int cut_join(struct worker *worker)
{
    static const struct prn_component IN_TRANSIT = {PRN_SUM, PRN_ALL};
    return worker->nodes > 1 ? prn_start(worker->node, PRN_ROUNDS, &IN_TRANSIT, 1) : PRN_OK;
}

int cut_sum(struct worker *worker, uint32_t *value)
{
    struct prn_value sum = {*value};
    int status = worker->nodes > 1 ? prn_round(worker->node, &sum) : prn_status(worker->node);
    *value = (uint32_t)sum.data;
    return status;
}

int cut_barrier(struct worker *worker)
{
    return cut_sum(worker, &(uint32_t){0});
}

/* The barrier keeps the next broadcast from overtaking this one. */
int cut_broadcast(struct worker *worker, void *data, size_t size)
{
    for (unsigned to = 1; worker->id == 0 && to < worker->nodes; to++)
        prn_send(worker->node, to, (struct prn_stamp){0, 0}, data, size);
    if (worker->id != 0) {
        struct prn_message message;
        while (!prn_receive(worker->node, &message)) {
            if (prn_wait(worker->node, PRN_FOREVER))
                return prn_status(worker->node);
        }
        memcpy(data, message.data, size);
    }
    return cut_barrier(worker);
}

static void take_minima(void *context, unsigned from, const void *data, size_t size)
{
    (void)from;
    uint64_t *least = context;
    for (size_t i = 0; i < size / sizeof *least; i++) {
        uint64_t value;
        memcpy(&value, (const uint64_t *)data + i, sizeof value);
        least[i] = value < least[i] ? value : least[i];
    }
}

int cut_minima(struct worker *worker, uint64_t *values, size_t count)
{
    int status = prn_gather(worker->node, values, count * sizeof *values, take_minima, values);
    return status ? status : cut_broadcast(worker, values, count * sizeof *values);
}

/* No node takes or sends a message while it is in prn_round(), so the sum is of one instant. */
int cut_exchange(struct worker *worker)
{
    uint32_t in_transit = (uint32_t)worker->outbox.count;
    while (worker->outbox.count)
        worker_send(worker, worker->outbox.items[--worker->outbox.count], (struct prn_stamp){0, 0},
                    0);
    for (struct prn_value sum = {worker->nodes > 1}; (uint32_t)sum.data;) {
        for (struct prn_message message; prn_receive(worker->node, &message); in_transit--)
            queue_push(&worker->queue, worker_unpack(worker, &message, 0));
        sum.data = in_transit;
        if (prn_round(worker->node, &sum))
            break;
    }
    return prn_status(worker->node);
}

/* ---- What is left at a cut ---- */

struct search {
    const struct worker *worker;
    bool found;
};

static void look_past_end(void *context, const struct event *event)
{
    struct search *search = context;
    search->found |= !(event->flags & EVENT_TIMER);
}

/* Once no event is left before the end: whether any is due after it, be it kept or not. */
static bool has_events_past_end(struct worker *worker)
{
    struct search search = {worker, false};
    queue_each(&worker->queue, look_past_end, &search);
    for (uint32_t i = 0; i < worker->lp_count && !search.found; i++) {
        const struct lp *lp = worker_lp(worker, worker_lp_at(worker, i));
        search.found = lp->sent & LP_PASSED_END || timers_are_due(lp);
    }
    return search.found;
}

/* At a cut a cancellation is final. Its timer must not keep a run going that has no event left. */
static prn_time earliest_live_event(struct worker *worker)
{
    struct event *first;
    while ((first = queue_first(&worker->queue)) &&
           event_is_void(first, worker_lp(worker, first->target))) {
        worker_pop(worker, first);
        worker_free(worker, first);
    }
    return stamp_of(first).time;
}

static int take_stock(struct worker *worker, struct cut *cut, uint64_t took_ns[2])
{
    enum { TIME, EARLIEST, DRAINED, VALUES };
    prn_time end = worker->sim->last_time;
    if (cut_join(worker) || cut_exchange(worker))
        return prn_status(worker->node);
    uint64_t began_ns = meter_wall_ns();
    prn_time earliest = earliest_live_event(worker);
    uint64_t least[VALUES] = {worker->cut, earliest,
                              earliest >= end && !has_events_past_end(worker)};
    int status = cut_minima(worker, least, VALUES);
    took_ns[1] = took_ns[0];
    took_ns[0] = meter_wall_ns() - began_ns;
    *cut = (struct cut){.time = least[TIME],
                        .earliest = least[EARLIEST],
                        .last = least[TIME] >= end || least[DRAINED]};
    return status;
}

/* ---- The loop ---- */

static bool has_clients(const prn_sim *sim)
{
    bool any = false;
    for (size_t i = 0; CLIENTS[i]; i++)
        any |= CLIENTS[i]->wanted(sim);
    return any;
}

static int call_clients(struct worker *worker, struct cut *cut, bool beginning)
{
    int status = PRN_OK;
    cut->next = worker->sim->last_time;
    cut->within_ns = PRN_FOREVER;
    for (size_t i = 0; CLIENTS[i] && !status; i++) {
        int (*call)(struct worker *, struct cut *) = beginning ? CLIENTS[i]->begin : CLIENTS[i]->at;
        if (!call || !CLIENTS[i]->wanted(worker->sim))
            continue;
        status = call(worker, cut);
        cut->last |= cut->stop;
        if (!status)
            status = cut_broadcast(worker, cut, sizeof *cut);
    }
    return status;
}

/* How much virtual time the run covers in a given wall time. */
struct pace {
    prn_time from; /* of the last stretch */
    double span;   /* of the same, as span_between() gives it */
    uint64_t began_ns;
    uint64_t took_ns[2]; /* to take stock at the last two cuts, once all nodes had come */
    unsigned placed;     /* the placement whose lookaheads the nodes have shared */
};

/* In ticks; but where times are doubles, ticks are of unequal length, so in the model's units. */
static double span_between(const prn_sim *sim, prn_time from, prn_time to)
{
    if (to <= from)
        return 0;
    return sim->real_time ? prn_real_of_time(to) - prn_real_of_time(from) : (double)(to - from);
}

/* At least a tick later. */
static prn_time after_span(const prn_sim *sim, prn_time from, double span)
{
    prn_time delay = sim->real_time  ? prn_time_of_real(span)
                     : span < 0x1p63 ? (prn_time)span
                                     : UINT64_MAX / 2;
    prn_time time = simulation_after(sim, (struct prn_stamp){from, 0}, delay).time;
    return time > from ? time : time_after(from, 1);
}

/* Some protocols can be called to a cut while they run. The others must know it beforehand, so it
 * is foretold from the pace. A call takes effect only after the lookahead, so where that is a long
 * way the first kind gets a foretold cut too, with a margin. */
static prn_time foretell(struct pace *pace, const struct worker *worker, const struct cut *cut)
{
    const prn_sim *sim = worker->sim;
    uint64_t now = meter_wall_ns();
    bool takes_calls = worker_takes_calls(worker);
    double wanted = (double)cut->within_ns * (takes_calls ? ON_DEMAND_MARGIN : 1);
    double covered = span_between(sim, pace->from, cut->time);
    double span = fmin(covered * wanted / (double)(now - pace->began_ns + 1),
                       FASTEST_CHANGE * fmax(covered, pace->span));
    span = fmax(span, pace->span / FASTEST_CHANGE);
    pace->from = cut->earliest > cut->time ? cut->earliest : cut->time;

    prn_time called =
        simulation_after(sim, (struct prn_stamp){pace->from, 0}, worker->longest_lookahead).time;
    if (!pace->began_ns && called != UINT64_MAX)
        span = span_between(sim, pace->from, called) / FASTEST_CHANGE;
    prn_time foretold = after_span(sim, pace->from, span);
    pace->span = span_between(sim, pace->from, foretold);
    pace->began_ns = now;
    return worker->alone || (takes_calls && called <= foretold) ? UINT64_MAX : foretold;
}

/* Where nodes wait long for a CPU or for each other, cuts by wall time come less often than was
 * asked. One slow cut does not decide that. */
static void space_out(const struct pace *pace, struct cut *cut)
{
    const uint64_t *took = pace->took_ns;
    uint64_t least = RUN_FOR_A_CUT * (took[0] < took[1] ? took[0] : took[1]);
    if (least > LONGEST_SPACE_NS)
        least = LONGEST_SPACE_NS;
    if (cut->within_ns < least)
        cut->within_ns = least;
}

/* Finds the lookahead into this node, and the most that any node has. A rank that has been told
 * only its own LPs' links may lack one that leads to it, so there all take the least. */
static int share_lookahead(struct worker *worker)
{
    uint64_t least[] = {worker->lookahead, ~worker->lookahead};
    int status = cut_minima(worker, least, COUNT_OF(least));
    if (worker->sim->links.partial)
        worker->lookahead = least[0];
    worker->longest_lookahead = ~least[1];
    return status;
}

static int run_to_next_cut(struct worker *worker, struct pace *pace, struct cut *cut)
{
    const prn_sim *sim = worker->sim;
    int status = PRN_OK;
    if (pace->placed != worker->placed || !worker->meter.node)
        status = share_lookahead(worker);
    pace->placed = worker->placed;
    worker->alone = sim->protocol->one_node ||
                    (sim->folds && worker->meter.node && sim->placement.first[1] == sim->lps);
    if (!status && cut->within_ns != PRN_FOREVER) {
        space_out(pace, cut);
        prn_time foretold = foretell(pace, worker, cut);
        cut->next = foretold < cut->next ? foretold : cut->next;
        status = cut_broadcast(worker, &cut->next, sizeof cut->next);
    }
    if (status)
        return status;
    worker->from =
        cut->earliest > cut->time && cut->earliest < cut->next ? cut->earliest : cut->time;
    worker->cut = cut->next;
    worker->bytes_sent = worker->bytes_received = 0; /* none is in transit */
    worker->call_at_ns = cut->within_ns != PRN_FOREVER && worker_takes_calls(worker)
                             ? time_after(meter_wall_ns(), cut->within_ns)
                             : 0;
    meter_resume(&worker->meter);
    status =
        worker->alone && worker->meter.node ? worker_run_alone(worker) : sim->protocol->run(worker);
    meter_phase(&worker->meter, PHASE_MESSAGES);
    if (worker->scratch.regions)
        pool_close(&worker->scratch);
    return status ? status : prn_status(worker->node);
}

int cuts_run(struct worker *worker)
{
    prn_sim *sim = worker->sim;
    struct cut cut = {0};
    int status = PRN_OK;
    if (has_clients(sim)) {
        struct pace pace = {0};
        if ((status = cut_join(worker)) || (status = call_clients(worker, &cut, true)))
            return status;
        do {
            if ((status = run_to_next_cut(worker, &pace, &cut)) ||
                (status = take_stock(worker, &cut, pace.took_ns)) ||
                (status = call_clients(worker, &cut, false)))
                return status;
        } while (!cut.last);
    } else if ((sim->links.partial && (cut_join(worker) || share_lookahead(worker))) ||
               (status = sim->protocol->run(worker))) {
        return status ? status : prn_status(worker->node);
    }
    worker->ended_at = cut.stop ? cut.time : sim->end;
    worker->meter.counts.end_reason = cut.stop                      ? END_STOPPED
                                      : has_events_past_end(worker) ? END_REACHED
                                                                    : END_DRAINED;
    return prn_status(worker->node);
}
