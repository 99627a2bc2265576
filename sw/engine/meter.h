/* What a worker counts and samples about itself. */
#ifndef ENGINE_METER_H
#define ENGINE_METER_H

#include "engine/pool.h"

#include <prn/sim.h>

enum phase { PHASE_EVENTS, PHASE_ROLLBACK, PHASE_COMMIT, PHASE_MESSAGES, PHASE_WAITING, PHASES };
enum { METER_FIGURES = 4, METER_SAMPLES = 512, METER_BUSIEST = 10 };

/* Of the whole run, the last in this order that any node has. */
enum end_reason { END_DRAINED, END_REACHED, END_STOPPED };

/* What node 0 gathers from every node. */
struct counts {
    uint64_t digest;
    uint64_t end_reason;
    prn_time last_event_time;
    uint64_t lps, committed, rolled_back, rollbacks, cancelbacks;
    uint64_t messages, antimessages, control_messages;
    uint64_t peak_memory;
    uint64_t passes, passes_held; /* of a protocol's loop, and those that `--memory` held back */
    uint64_t wall_ns, run_ns;     /* by the wall clock, and by the fabric's */
    uint64_t phase_ns[PHASES];
    uint64_t saved_states_peak;
    double saved_state_ns; /* the integral of the number of saved states */
    double figures[METER_FIGURES];
    uint64_t tallies[PRN_TALLIES];
};

struct sample {
    uint64_t nanoseconds;
    prn_time clock, final;
    uint64_t rolled_back, memory;
    uint64_t committed; /* the meter fills this in */
};

/* The picture of a run, for `--trace`. When it is full, every other sample goes. */
struct trace {
    struct sample samples[METER_SAMPLES];
    uint32_t count;
    uint64_t interval_ns;
    struct busy_lp {
        uint64_t events;
        uint32_t lp;
    } busiest[METER_BUSIEST];
    uint64_t messages_to[]; /* each node */
};

struct meter {
    struct counts counts;
    prn_node *node;
    uint64_t began_ns, began_wall_ns;
    unsigned batch;          /* how many events a pass should run before it looks at other nodes */
    uint64_t batch_since_ns; /* the time spent on events when `batch` was last set */
    uint64_t timed_events;
    bool simulated;
    bool timing; /* in real time, only some passes read the clock */
    enum phase phase;
    uint64_t phase_since;
    uint64_t saved_states, saved_states_since;
    struct trace *trace; /* NULL without `--trace` */
};

static inline size_t trace_size(unsigned nodes)
{
    return sizeof(struct trace) + nodes * sizeof(uint64_t);
}

uint64_t meter_wall_ns(void);
void meter_begin(struct meter *meter, prn_node *node);
/* A pass of the protocol's loop has ended. */
void meter_pass(struct meter *meter, unsigned ran, struct sample sample);
void meter_end(struct meter *meter, struct sample sample);
/* After a cut, whose time belongs to no phase. */
void meter_resume(struct meter *meter);
void meter_close_phase(struct meter *meter);

/* How long an event has taken, on average. */
static inline double meter_event_ns(const struct meter *meter)
{
    return (double)meter->counts.phase_ns[PHASE_EVENTS] / (double)(meter->timed_events + 1);
}

/* Returns the phase that ends, for the caller to go back to. */
static inline enum phase meter_phase(struct meter *meter, enum phase phase)
{
    enum phase ended = meter->phase;
    if (meter->timing)
        meter_close_phase(meter);
    meter->phase = phase;
    return ended;
}

#endif
