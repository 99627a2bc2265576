/* A Value Change Dump of every net that has a name, in which a gate's delay is 1 ns. */
#ifndef LOGIC_WAVES_H
#define LOGIC_WAVES_H

#include "models/logic/circuit.h"

#include <stdio.h>

struct waves {
    const struct circuit *circuit;
    FILE *file;
    uint8_t *sources;          /* for each LP, where its wave comes from */
    ARRAY(uint32_t) clock_lps; /* the clock, and what only buffers or inverts it */
    uint64_t now;              /* in ns */
    uint64_t edges;            /* of the clock, drawn so far */
};

/* Returns false when memory is out. */
bool waves_begin(struct waves *waves, const struct netlist *netlist, const struct circuit *circuit,
                 FILE *file);
void waves_change(struct waves *waves, prn_time time, uint32_t lp, bool value);
void waves_end(struct waves *waves, uint64_t cycles);
void waves_free(struct waves *waves);

#endif
