#include "engine/meter.h"

#include <time.h>

/* A prime, so that it does not beat with a rhythm of the protocol's. */
enum { TIMED_PASSES = 7 };
enum { PASS_NS = 32000, FIRST_INTERVAL_NS = 1000 };

uint64_t meter_wall_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

void meter_begin(struct meter *meter, prn_node *node)
{
    meter->node = node;
    meter->simulated = prn_is_simulated(prn_system_of(node));
    meter->batch = 1;
    meter->timing = true;
    meter->began_wall_ns = meter_wall_ns();
    meter->began_ns = meter->phase_since = meter->saved_states_since = prn_now(node);
    if (meter->trace)
        meter->trace->interval_ns = FIRST_INTERVAL_NS;
}

void meter_resume(struct meter *meter)
{
    if (meter->node)
        meter->phase_since = prn_now(meter->node);
}

void meter_close_phase(struct meter *meter)
{
    uint64_t now = prn_now(meter->node);
    struct counts *counts = &meter->counts;
    counts->phase_ns[meter->phase] += now - meter->phase_since;
    counts->saved_state_ns +=
        (double)meter->saved_states * (double)(now - meter->saved_states_since);
    meter->phase_since = meter->saved_states_since = now;
}

static void add_sample(struct meter *meter, struct sample sample)
{
    struct trace *trace = meter->trace;
    sample.committed = meter->counts.committed;
    if (trace->count == METER_SAMPLES) {
        trace->count /= 2;
        for (size_t i = 0; i < trace->count; i++)
            trace->samples[i] = trace->samples[2 * i];
        trace->interval_ns = sample.nanoseconds / trace->count;
    }
    trace->samples[trace->count++] = sample;
}

static void note_peaks(struct meter *meter, struct sample sample)
{
    struct counts *counts = &meter->counts;
    if (sample.memory > counts->peak_memory)
        counts->peak_memory = sample.memory;
    if (meter->saved_states > counts->saved_states_peak)
        counts->saved_states_peak = meter->saved_states;
}

/* A pass should be long beside talking to the other nodes, which takes MPI about 5 us, and no
 * longer. */
static void fit_batch(struct meter *meter, unsigned ran)
{
    uint64_t spent = meter->counts.phase_ns[PHASE_EVENTS] - meter->batch_since_ns;
    meter->batch_since_ns += spent;
    if (ran < meter->batch / 2 + 1)
        return;
    if (spent * meter->batch > (uint64_t)2 * PASS_NS * ran)
        meter->batch -= meter->batch / 2;
    else if (spent * meter->batch < (uint64_t)PASS_NS * ran)
        meter->batch += meter->batch / 4 + 1;
}

void meter_pass(struct meter *meter, unsigned ran, struct sample sample)
{
    note_peaks(meter, sample);
    bool was_timing = meter->timing;
    if (was_timing) {
        meter_close_phase(meter);
        meter->timed_events += ran;
    }
    if (was_timing && !meter->simulated)
        fit_batch(meter, ran);
    meter->timing = ++meter->counts.passes % TIMED_PASSES == 0 || meter->simulated || meter->trace;
    if (meter->timing && !was_timing)
        meter->phase_since = prn_now(meter->node);

    struct trace *trace = meter->trace;
    sample.nanoseconds = meter->phase_since - meter->began_ns;
    if (trace &&
        (!trace->count ||
         sample.nanoseconds >= trace->interval_ns + trace->samples[trace->count - 1].nanoseconds))
        add_sample(meter, sample);
}

void meter_end(struct meter *meter, struct sample sample)
{
    note_peaks(meter, sample);
    meter_phase(meter, PHASE_WAITING);
    meter->counts.wall_ns = meter_wall_ns() - meter->began_wall_ns;
    meter->counts.run_ns = sample.nanoseconds = prn_now(meter->node) - meter->began_ns;
    if (meter->trace)
        add_sample(meter, sample);
}
