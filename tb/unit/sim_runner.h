/* Runs a model from a unit test. */
#ifndef SIM_RUNNER_H
#define SIM_RUNNER_H

#include <prn/sim.h>

struct sim_outcome {
    int status;
    char error[1024];
    char digest[17];
    double committed, rolled_back, cancelbacks, peak_memory, moves, last_event_time;
    char end_reason[8];
    double rounds, aniw, anew, null_messages, polls, order_slips; /* 0 where they do not apply */
    size_t warnings;
    uint64_t totals[PRN_TALLIES];
};

/* The options are words such as "nodes=3 protocol=timewarp", after formatting. */
struct sim_outcome sim_try(const struct prn_model *model, const char *format, ...) PRN_PRINTF(2, 3);
/* The same, and fails the test unless the run succeeds. */
struct sim_outcome sim_run(const struct prn_model *model, const char *format, ...) PRN_PRINTF(2, 3);

#endif
