/* The conservative protocol of Pancerella, 3.1.1, with the lookahead of 3.1.3. There are no rounds:
 * the network keeps reducing the earliest clock and the earliest unreceived message, and each node
 * runs what they show to be safe.
 *
 * Whatever is still to be sent comes strictly after the earliest clock, by the lookahead or else
 * by one step of depth. So the event at that clock can always run, once no message is before it. */
#include "engine/budget.h"
#include "protocols/table.h"

static unsigned run_before(struct worker *worker, struct prn_stamp clock, struct prn_stamp limit)
{
    unsigned batch = worker->meter.batch;
    unsigned ran = worker_run_before(worker, worker_stride(worker, clock, limit), batch);
    return ran < FEWEST_IN_A_STRIDE ? ran + worker_run_before(worker, limit, batch - ran) : ran;
}

/* With targets, nothing else stops a fast source from filling its successors' queues. */
static struct prn_stamp affordable(const struct budget *budget, struct prn_horizon horizon,
                                   struct prn_stamp safe)
{
    if (budget->pressure == MEMORY_SPENT)
        return (struct prn_stamp){0, 0};
    return budget->pressure == MEMORY_AMPLE
               ? safe
               : prn_earlier(safe, stamp_after(prn_earlier(budget->slowest, horizon.transit), 0));
}

static int run(struct worker *worker)
{
    prn_node *node = worker->node;
    struct budget budget;
    struct prn_component components[BUDGET_COMPONENTS];
    struct prn_value vector[BUDGET_COMPONENTS];
    budget_open(&budget, worker->sim, false, components);
    int status = worker_begin(worker, PRN_GVT, components, budget.count);
    if (!status)
        worker_start_lps(worker, worker_post, worker);

    struct prn_stamp safe = {0, 0}; /* all messages before it have come */
    for (unsigned ran = 0; !status;) {
        meter_phase(&worker->meter, PHASE_MESSAGES);
        for (struct prn_message message; worker_receive(worker, &message, safe);)
            queue_push(&worker->queue, worker_unpack(worker, &message, 0));
        struct prn_stamp clock = stamp_of(worker_next(worker));
        budget_write(&budget, worker, clock, false, vector);
        if (budget.count)
            prn_submit(node, vector, PRN_OVERWRITE);
        prn_clock(node, clock);

        struct prn_horizon horizon = prn_horizon(node, budget.count ? vector : NULL);
        budget_read(&budget, worker, horizon, vector);
        struct prn_stamp gvt = prn_earlier(horizon.clock, horizon.transit);
        struct prn_stamp bound =
            prn_earlier(simulation_after(worker->sim, gvt, worker->lookahead), horizon.inbound);
        safe = stamp_later(safe, bound);
        status = worker_tick(worker, ran, clock, gvt);
        if (status || (stamp_is_never(safe) && stamp_is_never(clock)))
            break;

        meter_phase(&worker->meter, PHASE_EVENTS);
        ran = run_before(worker, clock, affordable(&budget, horizon, safe));
        budget_ran(&budget, worker);
        if (!ran)
            worker_wait(worker, PRN_FOREVER);
    }
    return status;
}

const struct protocol conservative_protocol = {
    .choice = {"conservative", "runs only what the reduced clocks and messages show to be safe"},
    .uses_targets = true,
    .shares_memory = true,
    .takes_calls = true,
    .run = run,
};
