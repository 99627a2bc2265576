/* Elastic Time (Srinivasan and Reynolds, 1995): Time Warp in which a node waits after each event,
 * the longer the further it is ahead of GVT. Two mappings define it: from the system's state to an
 * error potential, and from that to a delay. */
#include "engine/optimism/optimist.h"
#include "protocols/elastic_tuner.h"
#include "protocols/table.h"

#include <math.h>

enum { CROWDED_CLOCK, COMMIT_RATE, COMPONENTS };
enum { MOST_GROWTH = 64 << 20 }; /* bytes by which a node may grow before it is crowded */

struct elastic {
    struct optimist optimist;                                   /* first, so that it leads here */
    double (*potential)(const struct elastic *elastic);         /* M1, in ticks */
    double (*delay)(struct elastic *elastic, double potential); /* M2, in nanoseconds an event */
    bool tuned;
    struct tuner tuner;
    double scale, threshold, most_potential;
    size_t allowance; /* of memory */
};

static double distance_from_gvt(const struct elastic *elastic)
{
    const struct optimist *optimist = &elastic->optimist;
    return simulation_length(optimist->worker->sim, optimist->gvt.time, optimist->clock.time);
}

static double scaled_delay(struct elastic *elastic, double potential)
{
    elastic->most_potential = fmax(elastic->most_potential, potential);
    return potential > 0 ? elastic->scale * potential / elastic->most_potential : 0;
}

static double threshold_delay(struct elastic *elastic, double potential)
{
    return potential > elastic->threshold ? INFINITY : 0;
}

static const struct prn_option OPTIONS[] = {
    {"scale", "DELAY", "auto", "elastic: the longest wait after an event, such as 500us"},
    {"threshold", "T", NULL, "elastic: wait while more than T ahead of GVT, instead of scaling"},
    {0},
};

/* In nanoseconds, or AUTO. */
static double read_scale(const struct options *options)
{
    return strcmp(options_text(options, "scale"), "auto")
               ? (double)options_duration(options, "scale")
               : AUTO;
}

/* In the model's units, or AUTO. */
static double read_threshold(const struct options *options)
{
    return options_given(options, "threshold") ? options_real(options, "threshold", 0, INFINITY)
                                               : AUTO;
}

static void check_options(const struct options *options)
{
    read_scale(options);
    if (read_threshold(options) != AUTO && options_given(options, "scale"))
        error_set(options->error, PRN_INVALID, "give --scale or --threshold, not both");
}

static void configure(struct elastic *elastic, const prn_sim *sim)
{
    double scale = read_scale(&sim->options);
    double threshold = read_threshold(&sim->options);
    *elastic = (struct elastic){
        .potential = distance_from_gvt, .delay = scaled_delay, .allowance = SIZE_MAX};
    if (threshold != AUTO) {
        elastic->delay = threshold_delay;
        elastic->threshold = threshold * (double)sim->ticks_per_unit;
    } else if (scale != AUTO) {
        elastic->scale = scale;
    } else {
        elastic->tuned = true;
    }
}

/* A node that is short of memory offers its clock, and those upstream do not pass it. Under TSVT
 * nothing else would hold back a source, whose error potential is always 0. */
static void offer(struct optimist *optimist, struct prn_value *vector)
{
    const struct elastic *elastic = (const struct elastic *)optimist;
    const struct worker *worker = optimist->worker;
    prn_time clock = worker->pool.used > elastic->allowance ? optimist->clock.time : UINT64_MAX;
    vector[COMMIT_RATE].data = elastic->tuner.commit_rate;
    vector[CROWDED_CLOCK].data = simulation_narrow(worker->sim, clock);
}

/* Figure 3's loop is the loop of exchanges: the node goes on receiving while it waits, and each
 * pass asks anew how long it should have waited since its last `ran` events. */
static double wait_due(struct elastic *elastic, struct prn_stamp executed, unsigned ran)
{
    const struct optimist *optimist = &elastic->optimist;
    if (stamp_is_never(optimist->clock) || prn_before(optimist->clock, executed))
        return 0; /* idle, or about to roll back */
    if (optimist->clock.time > optimist->reduced[CROWDED_CLOCK].data)
        return INFINITY;
    return ran * elastic->delay(elastic, elastic->potential(elastic));
}

static int run(struct worker *worker)
{
    static const struct prn_component VECTOR[COMPONENTS] = {
        [CROWDED_CLOCK] = {PRN_MIN, PRN_DOWNSTREAM}, [COMMIT_RATE] = {PRN_MAX, PRN_ALL}};
    const prn_sim *sim = worker->sim;
    struct elastic *elastic = worker_protocol_state(worker, sizeof *elastic);
    struct optimist *optimist = &elastic->optimist;
    bool first_stretch = !optimist->worker;
    if (first_stretch)
        configure(elastic, sim);
    bool restrained = elastic->tuned || elastic->scale > 0 || elastic->delay != scaled_delay;
    optimist_begin(optimist, worker, VECTOR, restrained ? COMPONENTS : 0);
    optimist->offer = restrained ? offer : NULL;
    if (first_stretch && (sim->targeted || sim->memory_is_set))
        elastic->allowance =
            worker->pool.used + (size_t)fmin(MOST_GROWTH, (double)sim->memory / worker->nodes / 8);
    if (first_stretch)
        tuner_open(&elastic->tuner, worker);

    struct prn_stamp executed = {0, 0};
    uint64_t since = 0;
    unsigned ran = 1;
    while (optimist_exchange(optimist)) {
        double due = restrained ? wait_due(elastic, executed, ran) : 0;
        double left = due > 0 ? due - (double)(prn_now(worker->node) - since) : 0;
        if (left >= 1) {
            worker_wait(worker, left < 0x1p63 ? (uint64_t)left : PRN_FOREVER);
        } else if (optimist_advance(optimist)) {
            executed = optimist->clock;
            ran = optimist->ran;
            since = prn_now(worker->node);
            if (elastic->tuned)
                elastic->scale =
                    tuner_scale(&elastic->tuner, ran, since, optimist->reduced[COMMIT_RATE].data);
        } else {
            worker_wait(worker, PRN_FOREVER);
        }
    }
    worker->meter.counts.figures[0] = elastic->scale / worker->nodes;
    return optimist->status;
}

const struct protocol elastic_protocol = {
    .choice = {"elastic", "Time Warp that slows each node by how far it is ahead of GVT"},
    .uses_targets = true,
    .saves_state = true,
    .shares_memory = true,
    .takes_calls = true,
    .figures = {"scale_ns"},
    .options = OPTIONS,
    .check_options = check_options,
    .run = run,
};
