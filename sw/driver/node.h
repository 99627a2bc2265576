/* What the driver keeps for each node, and the calls between its files. */
#ifndef DRIVER_NODE_H
#define DRIVER_NODE_H

#include "driver/agent.h"
#include "support/array.h"

/* What the last prn_start() began. */
struct service {
    bool running; /* between the agent's `start` and `stop` */
    enum prn_service kind;
    uint32_t generation;
    unsigned count; /* of the caller's components */
    struct prn_component components[PRN_MAX_COMPONENTS];

    struct prn_value input[PRN_MAX_COMPONENTS];
    enum prn_mode mode;
    bool staged; /* `input` waits for the next clock */
    struct prn_stamp clock;
    bool clocked; /* since the node was last served */
    uint32_t round;

    struct view view;
    struct prn_stamp gvt;
    bool unread;      /* by prn_read() */
    bool unannounced; /* by prn_wait() */
};

/* See own_messages.c. */
struct own_messages {
    bool used;
    ARRAY(uint16_t) counted;      /* the flags of those received since the last clock */
    uint32_t sent;                /* notices */
    struct packet_queue notices;  /* that wait for their receipts */
    struct packet_queue receipts; /* that wait for a clock */
    struct packet_queue covered;  /* receipts that have had one, and wait for their notices */
    struct packet_queue late;     /* notices that found their receipts there */
};

/* A node's packets, on their way out and in. */
struct post {
    struct packet **batches; /* for each destination, the packet being filled */
    uint16_t *filling;       /* the destinations that have one */
    unsigned filling_count;
    unsigned polls;           /* that the oldest batch has waited through */
    struct packet_queue held; /* for lack of a credit */
    struct prn_stamp earliest_held;
    uint64_t time_limit;

    struct packet_queue inbox;
    struct packet *reading; /* holds the message that the host has */
    const unsigned char *cursor, *end;
    struct packet_queue taken;         /* read to the end, and to be covered by the next clock */
    struct prn_stamp earliest_arrived; /* of the counted packets that no clock covers yet */

    struct own_messages own;

    struct packet_queue control;
    uint32_t collectives; /* how many barriers and gathers it has begun */
    unsigned awaited;     /* the node whose part of one it waits for */
    struct packet *part;
    unsigned status_calls;
    bool unserved; /* since prn_receive() last found nothing */
};

/* ---- node.c ---- */

/* Does all that can be done without waiting. */
void node_serve(prn_node *node);
/* Serves until `done`, the deadline or a failure. Returns the status. */
int node_await(prn_node *node, uint64_t deadline, bool (*done)(prn_node *node));
/* Fails the run for a wrong call, and returns PRN_INVALID. */
int node_refuse(prn_node *node, const char *format, ...) PRN_PRINTF(2, 3);
int node_refuse_stamp(prn_node *node, struct prn_stamp stamp);
/* The same for a stamp before what prn_gvt() has returned. */
void node_refuse_past(prn_node *node, const char *what, struct prn_stamp stamp);

static inline bool stamp_equal(struct prn_stamp a, struct prn_stamp b)
{
    return a.time == b.time && a.depth == b.depth;
}

/* Whether the network can carry it. prn_never() is a case apart. */
static inline bool stamp_fits(const struct post *post, struct prn_stamp stamp)
{
    return stamp.time < post->time_limit && stamp.depth <= PRN_MAX_DEPTH;
}

/* ---- run.c ---- */

/* Fails and ends a run whose nodes are still attached. */
void run_abandon(prn_system *system);

/* ---- send.c ---- */

int post_open(prn_node *node);
void post_close(prn_node *node);
int post_check_message(prn_node *node, unsigned to, struct prn_stamp stamp, size_t size);
/* The earliest counted packet that has not left, whether held or still being filled. */
struct prn_stamp post_earliest_unsent(const prn_node *node);
/* Sends a packet, or holds it for lack of a credit. */
void post_dispatch(prn_node *node, struct packet *packet);
/* Sends the held packets for which there are credits now. */
void post_release(prn_node *node);
/* In simulated time, sends what prn_compose() left, before any time can pass. */
void post_finish_composing(prn_node *node);
/* The same, as the host looks for news. In real time it flushes for a host that only ever polls. */
void post_poll(prn_node *node);

/* ---- receive.c ---- */

/* Empties the host network into the node's queues. */
void post_collect(prn_node *node);
bool post_has_message(const prn_node *node);
/* Shows the agent the packets that the host has taken since its last clock. */
void post_cover_taken(prn_node *node);
/* The same for notices that an earlier clock has covered. */
void post_cover_late(prn_node *node);
/* Stops counting the packets of a service that has ended. */
void post_end_service(prn_node *node);
/* Tells a fabric that checks GVT what work this node holds. */
void post_observe(prn_node *node);

/* ---- own_messages.c ---- */

void own_notice_arrived(prn_node *node, struct packet *notice);
/* As the host reports its clock: shows the agent what it has received, or adds the notices to the
 * packets taken. */
void own_cover_receipts(prn_node *node);
void own_end_service(prn_node *node);

/* ---- collective.c ---- */

enum collective { COLLECTIVE_START, COLLECTIVE_SETTLE, COLLECTIVE_GATHER, COLLECTIVE_RETURN };

/* Waits for all nodes, and fails the run unless all give the same reason and bytes. */
int barrier(prn_node *node, enum collective reason, const void *bytes, size_t size);

/* ---- service.c ---- */

void service_stop(prn_node *node);
/* Whether the service that runs is of this kind. If not, it fails the run and names `call`. */
bool service_is(prn_node *node, enum prn_service kind, const char *call);
/* Copies the caller's vector, cut to the width of the data. Refuses one that does not fit. */
int service_accept(prn_node *node, const struct prn_value *vector, struct prn_value *into);

/* ---- round.c ---- */

enum { ROUND_MAX_COMPONENTS = (PRN_MAX_COMPONENTS - 1) / 2 };

/* The components that the network needs for the service's rounds. Returns how many. */
unsigned round_components(const struct service *service, struct prn_component *components);
/* Tells the other nodes that this one will join no more rounds. */
void round_leave(prn_node *node);

#endif
