/* The experiments, one to a file. */
#ifndef REPRODUCE_EXPERIMENTS_H
#define REPRODUCE_EXPERIMENTS_H

#include "cli/reproduce/findings.h"

extern const struct experiment latency_experiment, lag_experiment, acks_experiment,
    targets_experiment, tsvt_experiment, elastic_experiment, min_experiment, torus_experiment,
    supersteps_experiment, nulls_experiment, placement_experiment, many_acks_experiment,
    sparse_experiment, count_experiment;

/* Pancerella's section 6.4: what an event costs, on which machine, and what a message does. */
#define THESIS_EVENTS "--profile prototype --event-cost uniform:0,2ms"
#define THESIS_LINKS "--link-latency table:100us=85,200us=6,300us=4,400us=3,500us=2"

/* Van Horn gives no costs. The testbed handles a null as it does a car, so all are the same. */
#define CARWASH_COST "uniform:500us,1500us"
#define CARWASH_MACHINE "--control-cost " CARWASH_COST " --link-latency 1ms"

#endif
