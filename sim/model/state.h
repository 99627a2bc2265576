/* The twin's state, which its parts share: pipeline.c moves time, port.c serves the AP and host
 * buses, unit.c is the GVT units, and master.c serves the master bus. */
#ifndef MODEL_STATE_H
#define MODEL_STATE_H

#include "model/reducer.h"
#include "model/triple.h"
#include "support/array.h"

struct twin_vector {
    unsigned number, size; /* of its program */
    struct prn_value values[PRN_MAX_COMPONENTS];
};

/* A vector in the output banks. Ports that share it work out CHANGED only when asked. */
struct twin_output {
    struct twin_vector vector;
    uint64_t arrived;                     /* the cycle in which it became the newest */
    uint64_t changed[PRN_MAX_COMPONENTS]; /* the last arrival that changed each component */
};

/* What a GVT unit gives the network. */
struct twin_report {
    bool counting;
    struct prn_value values[PRN_UNIT_COMPONENTS];
};

struct twin_unit {
    bool counting, holding, colour;
    uint64_t time;
    uint64_t kept_until; /* the cycle in which the next vector may be submitted */

    struct prn_value clock, earliest, earliest_open;
    bool busy, busy_open;
    uint32_t balance[2];

    bool is_late; /* it has changed too late for the next snapshot, which gets `in_time` */
    struct twin_report in_time;
};

struct twin_port {
    bool joined, awake;
    uint16_t wake_on;

    /* The input's owner bit; a vector in the intermediate bank; and whether each must be kept. */
    bool owner, waiting, owner_keep, waiting_keep;
    uint64_t reduced; /* the cycle from which the last vector taken is in every output */

    bool locking;  /* the output's owner bit */
    uint64_t seen; /* the arrival of the output last locked */
    struct twin_vector locked;
    ARRAY(struct twin_output) backlog; /* of a lossless twin */
    size_t backlog_first;

    uint32_t *fifo;
    unsigned fifo_first, fifo_shown, fifo_used; /* shown are the words of whole entries */
    bool fresh;

    struct triple input, host;
    uint32_t filled; /* the words of the input that the network has taken under this program */
    struct twin_unit unit;
};

enum twin_arrival_kind { ARRIVAL_OUTPUT, ARRIVAL_REDUCED, ARRIVAL_PRIMED, ARRIVAL_REPORTS };

/* Something on its way through the pipeline. */
struct twin_arrival {
    uint64_t cycle;
    enum twin_arrival_kind kind;
    unsigned index; /* of the output, or of the port whose vector is now reduced */
    unsigned changed;
    struct twin_vector vector;
};

struct twin {
    struct twin_config config;
    unsigned turns, depth; /* `depth` minor cycles lie between a read and its write */
    uint64_t cycle;
    bool out_of_memory;

    /* The next program. While `pending`, it starts in cycle `start`. */
    struct twin_program next;
    unsigned mask_target, mask_component;
    bool pending, refused;
    uint64_t start;

    /* The running one began in cycle `origin`, and has a whole output from cycle `primed`. */
    unsigned number;
    uint64_t origin, primed;

    struct reducer reducer;
    struct twin_vector *computed;  /* each output's last vector to enter the pipeline */
    struct twin_arrival *pipeline; /* a ring, in the order of time */
    size_t pipeline_first, pipeline_count, pipeline_capacity;
    struct twin_output *outputs;

    struct twin_port *ports;
    uint32_t *fifos;
    port_set submitted; /* ports with a vector that the network has not taken */
    bool any_submitted;
    uint64_t snapshot; /* if so, the cycle by which it will have */
    port_set asleep;   /* ports whose wake line is low, and could rise */

    port_set reported; /* units that have changed since the last snapshot */
    bool any_reported; /* which makes `any_submitted` true as well */
    bool open;         /* the colour of the open epoch */
    uint64_t turn;     /* the cycle in which the next opens, or TWIN_NEVER */

    uint64_t *expiry;     /* of each port's timer, or TWIN_NEVER */
    uint64_t next_expiry; /* no later than the first one still to come */
};

/* pipeline.c */
/* The first cycle after the one given in which an input cycle begins. */
uint64_t twin_boundary_after(const struct twin *twin, uint64_t cycle);
/* Makes the next program the running one, from this cycle on. */
void twin_start_program(struct twin *twin);

/* port.c */
uint32_t twin_ap_read(struct twin *twin, unsigned index, unsigned address);
void twin_ap_write(struct twin *twin, unsigned index, unsigned address, uint32_t value);
bool twin_ap_ready(const struct twin *twin, unsigned index, unsigned address);
uint32_t twin_host_read(struct twin *twin, unsigned index, unsigned address);
void twin_host_write(struct twin *twin, unsigned index, unsigned address, uint32_t value);
bool twin_host_ready(const struct twin *twin, unsigned index, unsigned address);
/* Moves the AP's bank to the intermediate one. */
void twin_commit(struct twin_port *port);
/* To be called whenever a port's status may have changed. */
void twin_update_wake(struct twin *twin, unsigned index);

/* unit.c */
uint32_t twin_unit_read(struct twin *twin, unsigned index, unsigned address);
void twin_unit_write(struct twin *twin, unsigned index, unsigned address, uint32_t value);
bool twin_unit_ready(const struct twin *twin, unsigned index, unsigned address);
/* Whether its host holds a colour that is no longer open. */
bool twin_unit_behind(const struct twin *twin, unsigned index);
/* As a program starts, and as the network takes a snapshot. */
void twin_unit_clear(struct twin *twin, unsigned index);
void twin_unit_snapshot(struct twin *twin, unsigned index);
/* Whether the output that has just arrived retires the old epoch. */
bool twin_epoch_is_over(const struct twin *twin);
void twin_turn_epoch(struct twin *twin);

/* master.c */
uint32_t twin_master_read(const struct twin *twin, unsigned address);
void twin_master_write(struct twin *twin, unsigned address, uint32_t value);

/* One of a component's words, which are counted as in the OUTPUT registers. */
static inline uint32_t twin_word_of(struct prn_value value, unsigned word)
{
    switch (word % PRN_COMPONENT_WORDS) {
    case PRN_WORD_DATA_HIGH:
        return (uint32_t)(value.data >> 32);
    case PRN_WORD_DATA_LOW:
        return (uint32_t)value.data;
    case PRN_WORD_TAG_HIGH:
        return (uint32_t)(value.tag >> 32);
    default:
        return (uint32_t)value.tag;
    }
}

/* Whether an address is one of the `words` that begin at `base`. */
static inline bool twin_within(unsigned address, unsigned base, unsigned words)
{
    return address - base < words;
}

#endif
