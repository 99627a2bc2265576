#include "engine/optimism/optimist.h"

void optimist_begin(struct optimist *optimist, struct worker *worker,
                    const struct prn_component *components, unsigned count)
{
    bool first_stretch = !optimist->worker;
    optimist->worker = worker;
    optimist->gvt = optimist->safe = optimist->clock = (struct prn_stamp){0, 0};
    optimist->cut = worker->cut;
    struct prn_component all[PRN_MAX_COMPONENTS];
    /* With targets, a sender may have committed what its receiver holds. */
    budget_open(&optimist->budget, worker->sim, !worker->sim->targeted, all);
    unsigned first = optimist->budget.count;
    for (unsigned i = 0; i < count; i++)
        all[first + i] = components[i];
    optimist->count =
        first + count < PRN_MAX_GVT_COMPONENTS ? first + count : PRN_MAX_GVT_COMPONENTS;
    optimist->reduced = optimist->output + first;

    if (first_stretch)
        courier_open(&optimist->courier, worker);
    if (first_stretch || optimist->placed != worker->placed)
        history_open(&optimist->history, worker, &optimist->courier);
    optimist->placed = worker->placed;
    optimist->status = worker_begin(worker, PRN_GVT, all, optimist->count);
    if (!optimist->status)
        worker_start_lps(worker, courier_post_final, &optimist->courier);
    if (first_stretch)
        throttle_open(&optimist->throttle, worker);
}

static void free_cancelled(struct history *history)
{
    if (history->cancelled)
        queue_purge(&history->worker->queue);
    history->cancelled = 0;
}

/* Gives back what this node holds beyond its own clock. The slowest node also calls back the rest,
 * whose speculation may be what fills its queue. */
static void relieve_memory(struct optimist *optimist)
{
    struct worker *worker = optimist->worker;
    struct history *history = &optimist->history;
    const struct budget *budget = &optimist->budget;
    struct prn_stamp clock = stamp_of(history_next(history));
    bool slowest = !stamp_is_never(clock) && !prn_before(budget->slowest, clock);
    if (slowest || budget->pressure >= MEMORY_CRITICAL)
        worker->meter.counts.cancelbacks += history_cancel_back(history, clock);
    if (budget->pressure < MEMORY_CRITICAL)
        return;
    free_cancelled(history);
    if (slowest && budget->speculating && !worker->sim->targeted &&
        stamp_is_never(optimist->horizon.transit))
        courier_call_back(&optimist->courier, clock);
}

static void submit(struct optimist *optimist)
{
    const struct history *history = &optimist->history;
    bool speculating = history->live || history->cancelled || history->saving.kept;
    budget_write(&optimist->budget, optimist->worker, optimist->clock, speculating,
                 optimist->input);
    if (optimist->offer)
        optimist->offer(optimist, optimist->input + optimist->budget.count);
    /* A component that found no room in the network comes back as it was offered. */
    optimist->output[PRN_MAX_GVT_COMPONENTS] = optimist->input[PRN_MAX_GVT_COMPONENTS];
    prn_submit(optimist->worker->node, optimist->input, PRN_OVERWRITE);
}

/* Whatever is still to be sent or cancelled comes at least the lookahead after GVT. */
static void read_horizon(struct optimist *optimist)
{
    struct worker *worker = optimist->worker;
    optimist->horizon = prn_horizon(worker->node, optimist->count ? optimist->output : NULL);
    budget_read(&optimist->budget, worker, optimist->horizon, optimist->output);
    struct prn_stamp gvt = prn_earlier(optimist->horizon.clock, optimist->horizon.transit);
    optimist->gvt = stamp_later(optimist->gvt, gvt);
    if (worker->sim->runs_safe_events) {
        struct prn_stamp safe = simulation_after(worker->sim, gvt, worker->lookahead);
        optimist->safe = stamp_later(optimist->safe, prn_earlier(safe, optimist->horizon.inbound));
    }
}

bool optimist_exchange(struct optimist *optimist)
{
    struct worker *worker = optimist->worker;
    struct history *history = &optimist->history;
    if (optimist->status)
        return false;

    meter_phase(&worker->meter, PHASE_MESSAGES);
    read_horizon(optimist);
    courier_receive(&optimist->courier, history, optimist->gvt);
    if (UNLIKELY(worker->cut != optimist->cut)) {
        optimist->cut = worker->cut;
        history_cancel_back(history, (struct prn_stamp){worker->cut, 0});
    }
    if (optimist->budget.pressure != MEMORY_AMPLE)
        relieve_memory(optimist);

    /* After any rollback: undoing the oldest step frees those behind it, and no output says so. */
    meter_phase(&worker->meter, PHASE_COMMIT);
    optimist->clock = stamp_of(history_next(history));
    history_commit(history,
                   stamp_later(optimist->gvt, prn_earlier(optimist->safe, optimist->clock)));
    bool over = stamp_is_never(optimist->gvt);
    if (!history->live && (optimist->budget.pressure != MEMORY_AMPLE || over))
        saving_forget(&history->saving);
    if (over)
        free_cancelled(history);

    meter_phase(&worker->meter, PHASE_MESSAGES);
    if (optimist->count)
        submit(optimist);
    prn_clock(worker->node, optimist->clock);

    optimist->status = worker_tick(worker, optimist->ran, optimist->clock, optimist->gvt);
    optimist->ran = 0;
    return !optimist->status && !over;
}

/* With no memory to spare, only the earliest events of all run, and they need no saved state. */
static unsigned advance_frugally(struct optimist *optimist, unsigned most)
{
    struct history *history = &optimist->history;
    struct prn_stamp clock = prn_earlier(optimist->horizon.clock, optimist->budget.slowest);
    struct prn_stamp safe = prn_earlier(stamp_after(clock, 0), optimist->horizon.transit);
    if (history->live || optimist->budget.pressure == MEMORY_SPENT)
        return 0;
    return history_run_safe(history, most, safe);
}

static unsigned advance_safely(struct optimist *optimist, unsigned most)
{
    struct history *history = &optimist->history;
    struct prn_stamp safe = optimist->safe;
    if (!prn_before(optimist->clock, safe))
        return 0;
    unsigned ran =
        history_run_safe(history, most, worker_stride(optimist->worker, optimist->clock, safe));
    return ran < FEWEST_IN_A_STRIDE ? ran + history_run_safe(history, most - ran, safe) : ran;
}

/* A node that has just run out of safe events will mostly have more in a moment. So it speculates
 * little at first, and twice as much each time that it still has none. */
static unsigned venture(struct optimist *optimist, unsigned most)
{
    if (!optimist->worker->sim->runs_safe_events)
        return most;
    optimist->venture = optimist->venture < most / 2 ? 2 * optimist->venture + 4 : most;
    return optimist->venture < most ? optimist->venture : most;
}

static unsigned advance_optimistically(struct optimist *optimist, unsigned most)
{
    struct history *history = &optimist->history;
    struct throttle *throttle = &optimist->throttle;
    most = throttle_batch(throttle, most);
    size_t steps = history->tail - history->head;
    if (steps < throttle->window && history->saving.uncommitted <= throttle->most_copied) {
        size_t room = throttle->window - steps;
        return history_advance(history, room < most ? (unsigned)room : most, prn_never());
    }

    /* Room comes only when the oldest step commits, and that waits for every event before it. */
    throttle->held_back = true;
    struct prn_stamp oldest = stamp_of(history_oldest(history));
    if (steps > 4 * throttle->window && prn_before(optimist->clock, oldest)) {
        history_cancel_back(history, optimist->clock);
        return history_advance(history, 1, prn_never());
    }
    return history_advance(history, most, stamp_after(oldest, 0));
}

/* A node that outran its messages would queue each antimessage behind ever more wrong events, whose
 * effects then spread faster than they can be cancelled. */
unsigned optimist_advance(struct optimist *optimist)
{
    struct worker *worker = optimist->worker;
    if (prn_is_congested(worker->node))
        return 0;
    meter_phase(&worker->meter, PHASE_EVENTS);
    unsigned batch = worker->meter.batch;
    if (optimist->budget.pressure != MEMORY_AMPLE) {
        optimist->ran = advance_frugally(optimist, batch);
    } else if ((optimist->ran = advance_safely(optimist, batch))) {
        if (optimist->ran >= FEWEST_IN_A_STRIDE)
            optimist->venture = 0;
    } else {
        optimist->ran = advance_optimistically(optimist, venture(optimist, batch));
        worker->meter.counts.passes_held += throttle_is_cramped(&optimist->throttle);
        throttle_adapt(&optimist->throttle, optimist->ran, worker->meter.counts.rolled_back);
    }
    budget_ran(&optimist->budget, worker);
    return optimist->ran;
}
