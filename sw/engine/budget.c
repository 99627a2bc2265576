#include "engine/budget.h"

/* The last is there only where nodes cannot cancel back. */
enum { USED, SLOWEST, FURTHEST };

/* A sum carries the smallest tag, which so tells whether any node is speculating. */
enum { TAG_SPECULATING, TAG_FIRM };

/* Counted in these units, the sum fits the prototype's 32 bits. */
static uint64_t unit(const prn_sim *sim)
{
    return (sim->memory >> 24) + 1;
}

/* A message counts for its sender until its receiver takes it off again. Only the sum over all
 * nodes means anything, in 32 bits that wrap. It counts several times over, since it is copied on
 * its way, and malloc() keeps what each of those copies took for the thread that made it. */
static uint32_t units_of(const struct worker *worker)
{
    /* With targets a node cannot tell that none is in transit, and would see a false shortage. */
    uint64_t times = worker->sim->targeted ? 1 : 4;
    uint64_t size = unit(worker->sim);
    return (uint32_t)((worker_memory(worker) + times * worker->bytes_sent) / size -
                      times * worker->bytes_received / size);
}

void budget_open(struct budget *budget, const prn_sim *sim, bool cancels,
                 struct prn_component *components)
{
    *budget = (struct budget){0};
    if (sim->memory_is_set)
        budget->count = cancels ? FURTHEST : BUDGET_COMPONENTS;
    components[USED] = (struct prn_component){PRN_SUM, PRN_ALL};
    components[SLOWEST] = (struct prn_component){PRN_MIN, PRN_ALL};
    components[FURTHEST] = (struct prn_component){PRN_MAX, PRN_ALL};
}

void budget_write(const struct budget *budget, const struct worker *worker, struct prn_stamp clock,
                  bool speculating, struct prn_value *vector)
{
    if (!budget->count)
        return;
    vector[USED] = (struct prn_value){units_of(worker), speculating ? TAG_SPECULATING : TAG_FIRM};
    vector[SLOWEST] = (struct prn_value){simulation_narrow(worker->sim, clock.time), clock.depth};
    /* In a maximum, too, the smaller tag wins a tie. */
    if (budget->count > FURTHEST)
        vector[FURTHEST] =
            (struct prn_value){budget->reached.time, PRN_MAX_DEPTH - budget->reached.depth};
}

static bool is_catching_up(const struct budget *budget, const struct prn_value *vector)
{
    if (budget->count <= FURTHEST)
        return false;
    struct prn_value furthest = vector[FURTHEST];
    uint32_t depth = furthest.tag < PRN_MAX_DEPTH ? PRN_MAX_DEPTH - (uint32_t)furthest.tag : 0;
    return budget->speculating ||
           prn_before(budget->slowest, (struct prn_stamp){furthest.data, depth});
}

/* Cancelling back frees memory at once. If that ended the pressure, the same events would be run
 * and cancelled for ever, so it lasts until the earliest of them are done. */
static enum pressure prolong_pressure(struct budget *budget, enum pressure pressure)
{
    if (pressure == MEMORY_AMPLE)
        return prn_before(budget->slowest, budget->tight_until) ? MEMORY_TIGHT : MEMORY_AMPLE;
    if (!stamp_is_never(budget->slowest))
        budget->tight_until = stamp_later(budget->tight_until, stamp_after(budget->slowest, 0));
    return pressure;
}

void budget_read(struct budget *budget, struct worker *worker, struct prn_horizon horizon,
                 const struct prn_value *vector)
{
    if (!budget->count)
        return;
    const prn_sim *sim = worker->sim;
    int32_t units = (int32_t)(uint32_t)vector[USED].data;
    uint64_t used = units > 0 ? (uint64_t)units * unit(sim) : 0;
    budget->speculating = vector[USED].tag == TAG_SPECULATING;
    budget->slowest = simulation_stamp(sim, vector[SLOWEST]);
    bool spent = used > sim->memory && !is_catching_up(budget, vector);
    budget->pressure = prolong_pressure(budget, spent                        ? MEMORY_SPENT
                                                : used > sim->memory / 8 * 7 ? MEMORY_CRITICAL
                                                : used > sim->memory / 4 * 3 ? MEMORY_TIGHT
                                                                             : MEMORY_AMPLE);
    worker->meter.counts.passes_held += budget->pressure != MEMORY_AMPLE;
    if (spent && !budget->speculating && stamp_is_never(horizon.transit))
        worker_out_of_memory(worker, used);
}
