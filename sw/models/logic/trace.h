/* Follows the changes of the watched nets in the order of time, and writes the files that are made
 * from them as it goes. It keeps only each net's present value. */
#ifndef LOGIC_TRACE_H
#define LOGIC_TRACE_H

#include "models/logic/waves.h"
#include "support/replace.h"

struct trace {
    const struct netlist *netlist;
    const struct circuit *circuit;
    uint64_t cycles;                      /* that run to their end */
    const char *output_path, *waves_path; /* NULL for none */
    bool is_multiplier;
    struct error *error;

    bool *values;        /* of each LP; NULL until the trace has begun */
    uint64_t cycle;      /* the first whose outputs have not been read */
    uint64_t factors[2]; /* what the multiplier's inputs were in the cycle before */
    struct replacement output_file, waves_file;
    struct waves waves;
};

/* These do nothing after an error. */
void trace_change(struct trace *trace, prn_time time, uint32_t lp, bool value);
/* Reads the cycles that are left, and puts the files in their places. */
void trace_end(struct trace *trace);
void trace_free(struct trace *trace);

static inline bool trace_value(const struct trace *trace, uint32_t net)
{
    return trace->values[trace->circuit->lp_of_net[net]];
}

#endif
