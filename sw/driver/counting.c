/* GVT by counting (after Mattern, 1993), for a node that works its own port.
 *
 * A message bears the epoch in which it was sent, and its sender holds GVT back with the earliest
 * stamp of that epoch. A node in epoch e reports how many of e - 1 it has sent, less how many it
 * has received. Once every node is in e, no more can be sent, so a sum of zero proves that all have
 * arrived, even in an output that is no snapshot. That retires e - 1.
 *
 * Only then may a node go on to e + 1, and it does when it has sent something or sees that another
 * has gone. So no two nodes are more than one epoch apart, and an idle machine stands still.
 *
 * One sum carries both: each node adds its epoch, and its count shifted clear of the epochs. */
#include "driver/quota.h"
#include "driver/vector.h"

enum { VECTOR_COUNT = VECTOR_OWN };
enum { COLOURS = 4 }; /* a node may receive from the epoch before its own, to the one after */

struct counting {
    struct port_vector vector;
    unsigned nodes, shift;
    uint64_t most_sent; /* in one epoch, so that the sum cannot wrap to zero */

    uint64_t epoch;
    bool retired;                 /* the epoch before it */
    uint64_t sent;                /* in this epoch */
    uint64_t balance[COLOURS];    /* sent less received */
    struct prn_stamp open, ended; /* the earliest sent in this epoch, and in the one before */

    struct prn_stamp held;
};

static void needs(const prn_system *system, struct agent_needs *own)
{
    vector_needs(system, &(struct prn_component){PRN_SUM, PRN_ALL}, 1, own);
}

/* ---- Epochs ---- */

static void retire(struct counting *counting)
{
    counting->retired = true;
    counting->ended = prn_never();
}

static void turn(struct counting *counting)
{
    counting->balance[(counting->epoch - 1) % COLOURS] = 0;
    counting->epoch++;
    counting->retired = false;
    counting->sent = 0;
    counting->ended = counting->open;
    counting->open = prn_never();
}

/* The low bits of the sum tell how many nodes are ahead of this one, or else are negative. */
static void follow_output(struct counting *counting)
{
    const struct port_vector *vector = &counting->vector;
    uint64_t sum =
        (vector->output[VECTOR_COUNT].data - counting->nodes * counting->epoch) & vector->ones;
    uint64_t ahead = sum & ((UINT64_C(1) << counting->shift) - 1);
    if (sum == 0)
        retire(counting);
    else if (ahead && ahead < counting->nodes)
        turn(counting);
}

static void publish(prn_node *node, struct counting *counting)
{
    struct port_vector *vector = &counting->vector;
    if (vector->gvt) {
        if (counting->retired && counting->sent)
            turn(counting);
        uint64_t balance = counting->balance[(counting->epoch - 1) % COLOURS];
        uint64_t count = (balance << counting->shift) + counting->epoch;
        vector_set(vector, VECTOR_COUNT, (struct prn_value){count & vector->ones, 0});

        /* The program's own messages, unlike packets, are never delivered at once. */
        struct prn_stamp sent = prn_earlier(counting->open, counting->ended);
        struct prn_stamp unsent =
            node->post.own.used ? prn_earlier(counting->held, sent) : counting->held;
        vector_set_transit(vector, unsent, sent);
    }
    vector_publish(node, vector);
}

static void exchange(prn_node *node, struct counting *counting)
{
    publish(node, counting);
    vector_sample(node, &counting->vector);
    if (counting->vector.gvt && counting->vector.output_is_new) {
        follow_output(counting);
        publish(node, counting);
    }
}

/* ---- Messages ---- */

static bool sending(prn_node *node, struct packet *packet)
{
    struct counting *counting = node->agent_state;
    if (counting->sent == counting->most_sent && counting->retired)
        turn(counting);
    if (counting->sent == counting->most_sent)
        return false;
    counting->sent++;
    counting->balance[counting->epoch % COLOURS]++;
    counting->open = prn_earlier(counting->open, packet->earliest);
    packet->flags = (uint16_t)counting->epoch;
    return true;
}

static void arrived(prn_node *node, const struct packet *packet)
{
    (void)node, (void)packet;
}

/* The clock follows at once, so the count and the clock that it lowered are in one vector. */
static void received(prn_node *node, const struct packet *packet)
{
    struct counting *counting = node->agent_state;
    int age = (int16_t)(uint16_t)(counting->epoch - packet->flags);
    if (age < -1 || age > !counting->retired)
        node_refuse(node, "prn_received() had the token of a message that is not in transit");
    counting->balance[packet->flags % COLOURS]--;
}

static void report_clock(prn_node *node, struct prn_stamp clock, struct prn_stamp held)
{
    struct counting *counting = node->agent_state;
    vector_set_stamp(&counting->vector, VECTOR_CLOCK, clock);
    counting->held = held;
    publish(node, counting);
}

/* ---- Its life ---- */

static bool poll_port(prn_node *node, struct view *view)
{
    struct counting *counting = node->agent_state;
    exchange(node, counting);
    return vector_show(&counting->vector, view);
}

static int start(prn_node *node, bool gvt, const struct layout *layout, unsigned first)
{
    struct counting *counting = node->agent_state = aligned_zeros(1, sizeof *counting);
    if (!counting)
        return system_out_of_memory(node->system);

    vector_begin(node, gvt, layout, first);
    counting->nodes = node->system->settings.nodes;
    while (1U << counting->shift < 2 * counting->nodes)
        counting->shift++;
    counting->most_sent =
        quota_of(node->system, (counting->vector.ones >> counting->shift) / counting->nodes);
    counting->retired = true;
    counting->held = counting->open = counting->ended = prn_never();
    publish(node, counting);
    return system_status(node->system);
}

static void stop(prn_node *node)
{
    const struct counting *counting = node->agent_state;
    if (counting && counting->vector.gvt)
        figure_max(node->system, "epochs", (double)counting->epoch);
    free(node->agent_state);
    node->agent_state = NULL;
}

const struct agent counting_agent = {
    .counts = true,
    .check = quota_check,
    .needs = needs,
    .start = start,
    .settle = vector_settle,
    .synchronise = vector_synchronise,
    .stop = stop,
    .submit = vector_submit,
    .sending = sending,
    .arrived = arrived,
    .received = received,
    .clock = report_clock,
    .poll = poll_port,
    .deadline = vector_deadline,
};
