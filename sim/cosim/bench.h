/* Drives the pins of a Verilated core for the tasks that use its buses, and clocks it only while
 * something can change. */
#ifndef COSIM_BENCH_H
#define COSIM_BENCH_H

#include "cosim/machine.h"
#include "cosim/verilated_core.h"

enum { BUSES = TWIN_MASTER + 1 };

struct bench {
    struct machine *machine;
    const struct verilated_core *kind;
    void *core;
    struct pins pins;
    struct task *callers[BUSES][VERILATED_MAX_PORTS];

    uint64_t edges;   /* since reset, clocked or not */
    uint64_t clocked; /* while measuring */
    unsigned input_cycle;
    uint32_t waiting;   /* APs whose bus cycle is a read of WAIT */
    uint32_t asleep;    /* those that an edge has seen, so that a waveform shows when it began */
    uint32_t releasing; /* APs whose bus cycle ended at the last edge */
    uint32_t queued;    /* APs that begin another once that has been seen */
    uint64_t timers[VERILATED_MAX_PORTS], first_timer; /* the edges at which they expire */
    struct prn_value horizons[VERILATED_MAX_PORTS][2]; /* on their way out of each root */
};

/* Makes and resets the core. Returns false if memory is out. */
bool bench_init(struct bench *bench, struct machine *machine, const struct verilated_core *kind,
                FILE *vcd);
void bench_destroy(struct bench *bench);

/* As a platform's `run_hardware` and `access`. */
void bench_run(struct bench *bench);
uint32_t bench_access(struct bench *bench, struct access access);

#endif
