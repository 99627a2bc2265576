/* An agent keeps one node's state vector and acknowledges its packets: either the node's AP, over
 * the host link, or the node itself. */
#ifndef DRIVER_AGENT_H
#define DRIVER_AGENT_H

#include "driver/fabric.h"

/* The latest output, as the host sees it. */
struct view {
    struct prn_horizon horizon; /* the driver works out `inbound` */
    /* Optional. Every message before this had reached its node when the output was taken. */
    struct prn_stamp undelivered;
    struct prn_value values[PRN_MAX_COMPONENTS]; /* the caller's components */
};

/* The components that a GVT service keeps for itself, ahead of the caller's. */
struct agent_needs {
    unsigned count;
    struct prn_component components[PRN_MAX_COMPONENTS];
};

struct agent {
    /* It counts messages: `sending` reads only a packet's stamp and sets only its flags, and
     * `received` reads only those. So it can count a message that is no packet. */
    bool counts;

    /* Optional. Refuses an acknowledgment algorithm that is unsound with the system's other
     * options. */
    int (*check)(prn_system *system);
    void (*needs)(const prn_system *system, struct agent_needs *needs);

    /* Between two barriers, once the network has its layout. Returns when this node's first vector
     * is in the network. The caller's components start at `first`. */
    int (*start)(prn_node *node, bool gvt, const struct layout *layout, unsigned first);
    /* Waits until the last vector submitted is in the network. */
    int (*settle)(prn_node *node);
    /* After a barrier that follows `start` or `settle`: waits until `poll` gives an output that
     * the network began after that barrier, or one equal to it. */
    int (*synchronise)(prn_node *node);
    /* Adds its figures and frees `agent_state`, without waiting. It follows every `start`, even one
     * that failed. */
    void (*stop)(prn_node *node);

    /* The caller's components, cut to the data's width. Under GVT, a `clock` follows at once. */
    void (*submit)(prn_node *node, const struct prn_value *values, enum prn_mode mode);
    /* Takes a credit and numbers a packet that is about to leave. Without a credit it returns
     * false, and the driver holds the packet. */
    bool (*sending)(prn_node *node, struct packet *packet);
    /* Sees each counted packet and each PACKET_ACK as it comes off the host network, for the
     * acknowledgment that it may carry. Packets of an earlier service are not shown. */
    void (*arrived)(prn_node *node, const struct packet *packet);
    /* Sees each counted packet that the host has taken, just before the `clock` that covers it. */
    void (*received)(prn_node *node, const struct packet *packet);
    /* `held` is the earliest packet that waits for a credit. It counts as in transit. When it
     * changes, this is called again with the same clock. */
    void (*clock)(prn_node *node, struct prn_stamp clock, struct prn_stamp held);

    /* Does pending work without waiting. Returns whether `view` changed. */
    bool (*poll)(prn_node *node, struct view *view);
    /* When `poll` next has work that no packet or output will announce, or PRN_FOREVER. */
    uint64_t (*deadline)(prn_node *node);
};

extern const struct agent ap_agent;
extern const struct agent counting_agent;
extern const struct agent direct_agent;

#endif
