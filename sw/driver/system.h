/* The system and its nodes, as the driver, the fabrics and the agents see them. */
#ifndef DRIVER_SYSTEM_H
#define DRIVER_SYSTEM_H

#include "driver/agent.h"
#include "driver/fabric.h"
#include "driver/node.h"
#include "firmware/cpu.h"
#include "support/array.h"
#include "support/options.h"

#include <stdatomic.h>

enum profile { PROFILE_MODERN, PROFILE_PROTOTYPE };
enum reduction { REDUCE_GLOBAL, REDUCE_TARGET, REDUCE_PREFIX, REDUCE_INTERVAL };

/* The options that several parts need. A part reads those of its own from `options`. */
struct settings {
    bool simulated;
    unsigned nodes; /* 0 if not given, until the fabric's `open` sets it */
    enum profile profile;
    unsigned data_bits, minor_cycle_ns, ap_clock_ns; /* the profile's */
    enum ack_kind ack;                               /* never ACK_AUTO once the system is open */
    enum ap_cpu ap_cpu;                              /* of the APs behind a reducer's `link` */
    enum reduction reduce;
    uint64_t seed;
    struct distribution link_latency;
    const char *vcd, *device; /* or NULL */
};

enum figure_kind { FIGURE_SUM, FIGURE_MAX, FIGURE_MEAN };
enum { FIGURE_NAME_SIZE = 48 };

struct figure {
    char name[FIGURE_NAME_SIZE];
    enum figure_kind kind;
    double value;
    double samples; /* for a mean, how many were summed in `value` */
};

/* Names and their values in turn, each ended by a zero. */
struct terms {
    ARRAY(char) text;
};

struct prn_system {
    struct settings settings;
    const struct transport *transport;
    const struct reducer *reducer;
    const struct agent *agent;
    void *transport_state, *reducer_state;
    struct prn_bus bus; /* from prn_use_bus(), or zeros */

    /* The nodes of this process: all of them, unless the transport's `open` says otherwise. `nodes`
     * exists during a run, and nodes[i] has the number first_local + i. */
    unsigned first_local, local_count;
    prn_node *nodes;

    /* Its readers may be used in a fabric's `open` and an agent's `check`. A value that they refuse
     * makes prn_open() fail. */
    struct options options;

    /* The rest is the driver's own. */
    atomic_int status;
    atomic_flag failing; /* set by whoever writes `error` */
    struct error error, option_error;
    bool was_tried, is_open; /* by prn_open() */
    bool ack_was_auto, reducer_has_begun;
    int (*host)(prn_node *node, void *context);
    void *context;
    struct topology *topology;
    struct terms terms; /* from prn_agree() */

    pthread_mutex_t attaching; /* guards `nodes`, their standing, and this count of them */
    unsigned attached;
    pthread_cond_t run_ended;

    _Alignas(CACHE_PAIR) struct packet_depot depot;
    pthread_mutex_t figures_lock;
    ARRAY(struct figure) figures;
};

struct prn_node {
    _Alignas(CACHE_PAIR) prn_system *system;
    unsigned id;
    void *transport_state;
    void *agent_state;

    /* The rest is the driver's own. */
    enum { NODE_UNATTACHED, NODE_ATTACHED, NODE_DETACHED } standing;
    struct service service;
    struct post post;
    struct packet_pool pool;
};

/* Fails the system, from any thread, unless it has failed already. Returns a status that is not
 * PRN_OK: PRN_INVALID is for a wrong option or call, and PRN_FAILED for anything else. */
int system_fail(prn_system *system, int status, const char *format, ...) PRN_PRINTF(3, 4);
int system_out_of_memory(prn_system *system);

static inline int system_status(const prn_system *system)
{
    return atomic_load_explicit(&system->status, memory_order_acquire);
}

/* Waits for every process of the run, and replaces `greatest` with the greatest that any gave.
 * Returns a status that all share. For a reducer's `begin`, `program` and `end`, which must call it
 * equally often in every process unless one has failed. */
static inline int system_meet(prn_system *system, uint64_t *greatest)
{
    const struct transport *transport = system->transport;
    return transport->meet ? transport->meet(system, greatest) : system_status(system);
}

/* Makes the nodes that sleep ask their reducer for news. From any thread, during a run. */
static inline void system_wake(prn_system *system)
{
    if (system->transport->wake)
        system->transport->wake(system);
}

/* For the `open` of a reducer that is hardware, which `name` describes: "the board on /dev/ttyS0".
 * Takes the profile from its width, and limits the nodes to its ports. */
int system_fit_hardware(prn_system *system, const char *name, unsigned ports, unsigned data_bits);

static inline prn_node *system_node(const prn_system *system, unsigned id)
{
    return &system->nodes[id - system->first_local];
}

/* These add to the figures of the run, from any thread. Figures of one name are combined over all
 * calls and all processes. They take a lock, so count in private and call them at the end. */
void figure_sum(prn_system *system, const char *name, double value);
void figure_max(prn_system *system, const char *name, double value);
/* Gives NAME.mean and NAME.max. Without samples, both are 0. */
void figure_samples(prn_system *system, const char *name, double count, double sum, double max);
void figure_merge(prn_system *system, const struct figure *figure);

/* Sends a packet at once, with no credit and past any that are held. A bare acknowledgment is
 * packet_new(node, PACKET_ACK, to, 0), filled in by the agent and given to this. */
static inline void node_transmit(prn_node *node, struct packet *packet)
{
    node->system->transport->send(node, packet);
}

#endif
