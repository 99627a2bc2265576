/* A simulation: its options, what its model declared, and its results. During the run, workers
 * only read it. */
#ifndef ENGINE_SIMULATION_H
#define ENGINE_SIMULATION_H

#include "engine/directory.h"
#include "engine/links.h"
#include "engine/placement.h"
#include "engine/records.h"
#include "support/array.h"
#include "support/options.h"

#include <float.h>
#include <stdatomic.h>

/* In events. These are checked in every run, though only optimism and the pilot heed them. */
struct tuning {
    int64_t optimism, save_every, pilot;
};

enum { AUTO = -1 }; /* an option that is not given, or "auto" */

enum balance { BALANCE_OFF, BALANCE_ON, BALANCE_RANDOM, BALANCE_AUTO };

struct move {
    uint64_t nanoseconds;
    prn_time time;
    uint64_t lps;
    unsigned active; /* the nodes that then have LPs */
};

struct prn_sim {
    struct prn_model model;
    void *shared;
    struct error error;
    struct options options, model_options;
    prn_system *system;
    enum { SIM_NEW, SIM_SETUP, SIM_RUNNING, SIM_REPORTING, SIM_DONE } stage;

    /* From the options. */
    const struct protocol *protocol;
    uint64_t seed;
    uint64_t memory;
    bool seed_is_set, memory_is_set, trace, logs_events;
    bool targeted;         /* nodes hear only from those upstream */
    bool runs_safe_events; /* an optimistic protocol saves no state where lookahead makes that safe
                            */
    bool resumable; /* events past the end are kept, and LPs and blocks get fixed addresses */
    bool resuming;  /* the LPs are unpacked, and not started */
    enum balance balance;
    bool folds; /* a node that has all the LPs runs them as `sequential` does, and the rest sleep */
    struct tuning tuning;
    struct distribution event_cost, save_cost, rollback_cost, control_cost;

    /* From the model. */
    uint32_t lps;
    size_t state_size;
    uint32_t *state_sizes; /* of each LP; NULL while all have `state_size` */
    double lp_bytes;       /* of all LPs together */
    bool external;         /* see prn_declare_external_state() */
    bool real_time;        /* see prn_declare_real_time() */
    uint64_t ticks_per_unit;
    prn_time end;
    prn_time last_time; /* the end, or without one the first time that the network cannot carry */
    struct links links;
    char *partition;
    uint16_t *declared_nodes; /* each LP's node plus one, or 0; NULL until one is declared */
    bool asked_local;         /* it has called prn_is_local() */
    ARRAY(char) names;        /* end to end */
    uint32_t *name_at; /* where each LP's begins, plus one, or 0; NULL until an LP is named */

    struct placement placement;
    unsigned first_local, local_nodes; /* those of this process */
    uint16_t *partition_to_save;       /* each LP's first node, for `--save-partition`; or NULL */
    struct arena arena;
    struct directory directory;
    struct balancer *balancer;
    uint64_t move_count, lps_moved;
    ARRAY(struct move) moves; /* under `--trace` */
    void *tables;             /* the protocol's */
    size_t table_bytes;
    void (*free_tables)(void *tables);

    uint64_t *lp_events; /* under `--trace`, how many each LP has committed */
    uint64_t setup_ns;
    struct study *study; /* see study/study.h */
    uint64_t totals[PRN_TALLIES];
    struct json_t *results, *warnings;
    char *json;

    /* Node 0 writes it during the run, so it keeps away from what all nodes read. */
    _Alignas(128) _Atomic prn_time progress;
    _Atomic prn_time progress_end;
    _Atomic uint64_t memory_used; /* by this process's nodes, where no budget adds it up */
    struct records records;
};

/* "LP 7", or "LP 7 (its name)". */
struct lp_name {
    char text[128];
};

/* NULL for an LP that the model has not named. */
static inline const char *simulation_given_name(const prn_sim *sim, uint32_t lp)
{
    return sim->name_at && sim->name_at[lp] ? sim->names.items + sim->name_at[lp] - 1 : NULL;
}

struct lp_name simulation_name(const prn_sim *sim, uint32_t lp);
/* A time as the network carries it: never becomes the largest value of its width. */
uint64_t simulation_narrow(const prn_sim *sim, prn_time time);
/* The stamp in a reduced value, whose tag is the depth. */
struct prn_stamp simulation_stamp(const prn_sim *sim, struct prn_value value);
int simulation_out_of_memory(prn_sim *sim);
/* Whether setup is running, and has not failed. If it is not, this refuses `function`. */
bool simulation_may_declare(prn_sim *sim, const char *function);
/* The first tick that is not before a time in the model's units. */
double simulation_ticks(const prn_sim *sim, double units);
/* After setup: drops the links that this process has no use for, and sorts the rest. */
int simulation_seal_links(prn_sim *sim);

static inline double simulation_units(const prn_sim *sim, prn_time ticks)
{
    return sim->real_time ? prn_real_of_time(ticks) : (double)ticks / (double)sim->ticks_per_unit;
}

/* A length of time as a number that can be scaled, of which `ticks_per_unit` make a unit; and back,
 * rounded down. */
static inline double simulation_length(const prn_sim *sim, prn_time from, prn_time to)
{
    return sim->real_time ? prn_real_of_time(to) - prn_real_of_time(from) : (double)(to - from);
}

static inline prn_time simulation_delay(const prn_sim *sim, double length)
{
    if (sim->real_time)
        return prn_time_of_real(length);
    return length < 0x1p64 ? (prn_time)length : UINT64_MAX;
}

/* The earliest stamp of an event that is sent at `stamp` with at least this delay. */
static inline struct prn_stamp simulation_after(const prn_sim *sim, struct prn_stamp stamp,
                                                prn_time delay)
{
    if (LIKELY(!sim->real_time))
        return stamp_after(stamp, delay);
    double sum = prn_real_of_time(stamp.time) + prn_real_of_time(delay);
    if (!(sum <= DBL_MAX) || delay > INT64_MAX)
        return prn_never();
    return stamp_after(stamp, prn_time_of_real(sum) - stamp.time);
}

/* Of a struct lp with its state. */
static inline size_t simulation_lp_size(const prn_sim *sim, uint32_t id)
{
    return sizeof(struct lp) +
           ((sim->state_sizes ? sim->state_sizes[id] : sim->state_size) + 7) / 8 * 8;
}

#endif
