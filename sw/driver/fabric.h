/* A fabric is two parts. Its transport gives nodes to run on, a host network and a clock. Its
 * reducer is the way to a reduction network. Neither calls the other except through this file.
 *
 * Both are opened, serve any number of runs, and are closed. The transport is the first to open and
 * to begin a run, and the last to end one and to close. Each of those four calls is optional,
 * reports to system_fail(), and is followed by its counterpart even if it failed. */
#ifndef DRIVER_FABRIC_H
#define DRIVER_FABRIC_H

#include "driver/packet.h"

enum ack_kind {
    ACK_AUTO,
    ACK_TPA,
    ACK_SPA,
    ACK_SPA_FIFO,
    ACK_HOST,
    ACK_MIXED,
    ACK_SINGLE,
    ACK_COUNT,
};

/* What the master programs. */
struct layout {
    unsigned count; /* 2 to PRN_MAX_COMPONENTS */
    enum prn_op ops[PRN_MAX_COMPONENTS];
    /* For each component, a row of `words` for each target node, with a bit for each source node;
     * NULL where every target reads every source. */
    const uint64_t *masks[PRN_MAX_COMPONENTS];
    unsigned words;
    /* The port of each node. On a prefix or interval network, every row is a run of ports. */
    const uint16_t *port_of;
};

/* The host's side of the link to an AP that the fabric runs. */
struct host_link {
    unsigned (*room)(prn_node *node); /* in words */
    void (*write)(prn_node *node, const uint32_t *words, unsigned count);
    /* Copies the host registers atomically. Returns whether the AP wrote them since last time. */
    bool (*read)(prn_node *node, uint32_t *words, unsigned count);
};

/* A port that only reduces vectors, and that the node works itself. Outputs need be no snapshots,
 * but they keep causal order: if a node samples an output and then publishes, whatever output has
 * that vector has every other node's at least as new as the sampled one had. There is no output
 * until every node has published under the present layout. */
struct direct_port {
    /* Returns false if a kept vector still blocks the way. */
    bool (*publish)(prn_node *node, const struct prn_value *vector, enum prn_mode mode);
    /* Whether the last vector published is in every output that any node's later vector is in. */
    bool (*settled)(prn_node *node);
    /* Copies the latest output if there is a new one. */
    bool (*sample)(prn_node *node, struct prn_value *vector);
    /* Whether the last output sampled was taken after the last vector was published. One that is
     * sampled after the vector has settled may still be older. */
    bool (*reduced)(prn_node *node);
};

struct transport {
    bool delivers_at_once; /* a packet can be received as soon as `send` returns */

    /* Sets the number of nodes, and those of this process, if they are not the user's choice. */
    int (*open)(prn_system *system);
    void (*close)(prn_system *system);
    int (*begin)(prn_system *system);
    void (*end)(prn_system *system);
    /* Calls `body` for each node of this process, and returns when all have returned. In real
     * time it may be left out of a run, and the program's own threads then work the nodes. */
    int (*run)(prn_system *system, void (*body)(prn_node *node));
    /* Between processes only. See system_meet(). */
    int (*meet)(prn_system *system, uint64_t *greatest);

    /* The packet's owner changes. `receive` returns NULL if none is waiting. */
    void (*send)(prn_node *node, struct packet *packet);
    struct packet *(*receive)(prn_node *node);

    uint64_t (*now)(prn_node *node);
    void (*spend)(prn_node *node, uint64_t nanoseconds); /* NULL in real time */
    /* Until a packet, a failure, the deadline, or news from the reducer. */
    void (*wait)(prn_node *node, uint64_t deadline);
    /* Optional. See system_wake(). */
    void (*wake)(prn_system *system);

    /* Optional. Told as prn_start() returns. Under GVT, component 0 holds the clocks. */
    void (*started)(prn_node *node, bool gvt);
    /* Optional. Told whenever the earliest work that the node itself holds changes: its reported
     * clock, counted packets that it took since, and counted packets that it has not yet sent. */
    void (*observe)(prn_node *node, struct prn_stamp earliest);
};

struct reducer {
    /* Checks the options, and sets the number of nodes if it is still 0. It may settle the
     * profile, and `--ack auto`. It must not wait for other processes. */
    int (*open)(prn_system *system);
    void (*close)(prn_system *system);
    /* Called in every process or in none, and only if their options agree. */
    int (*begin)(prn_system *system);
    /* The nodes of this process are done, and figures may still be added. Those of other processes
     * may still be reading their ports. */
    void (*end)(prn_system *system);

    bool can_be_lossless;    /* so that an AP sees every output */
    enum ack_kind usual_ack; /* what `--ack auto` means, unless `open` has settled it */
    /* Optional. The agent for the system's `ack`, or NULL to leave the choice to the driver. */
    const struct agent *(*agent)(const prn_system *system);

    /* Called on the first node of each process, while no agent runs in any. The layout lasts until
     * the next call. */
    int (*program)(prn_node *node, const struct layout *layout);

    /* In real time, a node that waits asks this over and over while its agent runs: is there an
     * output, or room that the node lacked, or has its vector settled? It may do the reducer's
     * work, but must not wait. */
    bool (*has_news)(prn_node *node);
    /* The longest that a node may sleep without asking. With 0, news comes with system_wake(). */
    uint64_t poll_ns;

    /* Those that its agents use. */
    const struct host_link *link;
    const struct direct_port *port;
    const struct unit_bus *unit; /* see unit.h */
};

struct fabric {
    const struct transport *transport;
    const struct reducer *reducer;
};

#endif
