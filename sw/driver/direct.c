/* The agent for fabrics with no hardware: the node keeps its own vector, and acknowledges over the
 * host network (Pancerella, section 4.6). An acknowledgment is a run of packets taken. It is sent
 * only once the clock that covers them has settled. */
#include "driver/vector.h"

/* The run that is owed to it is from `acknowledged` up to `taken`. */
struct peer {
    uint32_t sent, taken, acknowledged;
    bool listed; /* among the creditors */
};

struct flight {
    struct prn_stamp earliest;
    uint32_t sequence;
    unsigned to;
};

/* A run that is owed, and that the next packet taken did not continue. */
struct broken_run {
    unsigned to;
    struct peer peer;
};

struct direct {
    struct port_vector vector;
    struct prn_stamp held, in_flight; /* the earliest of each */
    ARRAY(struct flight) flights;
    ARRAY(struct broken_run) broken_runs;
    unsigned creditor_count;
    uint16_t *creditors; /* the peers that may be owed an acknowledgment */
    struct peer peers[];
};

static void needs(const prn_system *system, struct agent_needs *own)
{
    vector_needs(system, NULL, 0, own);
}

static void publish(prn_node *node, struct direct *direct)
{
    vector_set_transit(&direct->vector, direct->held, direct->in_flight);
    vector_publish(node, &direct->vector);
}

/* ---- Acknowledgments ---- */

static void attach_acknowledgment(struct peer *peer, struct packet *packet)
{
    packet->ack_first = peer->acknowledged;
    packet->ack_count = peer->taken - peer->acknowledged;
    peer->acknowledged = peer->taken;
}

static bool sending(prn_node *node, struct packet *packet)
{
    struct direct *direct = node->agent_state;
    struct peer *peer = &direct->peers[packet->to];

    packet->sequence = peer->sent++;
    if (!ARRAY_PUSH(&direct->flights,
                    (struct flight){packet->earliest, packet->sequence, packet->to}))
        system_out_of_memory(node->system);
    direct->in_flight = prn_earlier(direct->in_flight, packet->earliest);
    if (peer->acknowledged != peer->taken && direct->vector.port->settled(node))
        attach_acknowledgment(peer, packet);
    return true;
}

static void arrived(prn_node *node, const struct packet *packet)
{
    struct direct *direct = node->agent_state;
    if (!packet->ack_count)
        return;

    size_t kept = 0;
    direct->in_flight = prn_never();
    for (size_t i = 0; i < direct->flights.count; i++) {
        struct flight flight = direct->flights.items[i];
        if (flight.to == packet->from && flight.sequence - packet->ack_first < packet->ack_count)
            continue;
        direct->flights.items[kept++] = flight;
        direct->in_flight = prn_earlier(direct->in_flight, flight.earliest);
    }
    direct->flights.count = kept;
}

static void received(prn_node *node, const struct packet *packet)
{
    struct direct *direct = node->agent_state;
    struct peer *peer = &direct->peers[packet->from];
    if (packet->sequence != peer->taken) {
        if (!ARRAY_PUSH(&direct->broken_runs, (struct broken_run){packet->from, *peer}))
            system_out_of_memory(node->system);
        peer->acknowledged = packet->sequence;
    }
    peer->taken = packet->sequence + 1;
    if (!peer->listed)
        direct->creditors[direct->creditor_count++] = packet->from;
    peer->listed = true;
}

static void acknowledge_run(prn_node *node, unsigned to, struct peer *peer)
{
    struct packet *packet =
        peer->acknowledged != peer->taken ? packet_new(node, PACKET_ACK, to, 0) : NULL;
    if (packet) {
        attach_acknowledgment(peer, packet);
        node_transmit(node, packet);
    }
}

static void acknowledge(prn_node *node, struct direct *direct)
{
    if (!direct->creditor_count || !direct->vector.port->settled(node))
        return;
    while (direct->creditor_count) {
        unsigned to = direct->creditors[--direct->creditor_count];
        direct->peers[to].listed = false;
        acknowledge_run(node, to, &direct->peers[to]);
    }
    while (direct->broken_runs.count) {
        struct broken_run *run = &direct->broken_runs.items[--direct->broken_runs.count];
        acknowledge_run(node, run->to, &run->peer);
    }
}

static void report_clock(prn_node *node, struct prn_stamp clock, struct prn_stamp held)
{
    struct direct *direct = node->agent_state;
    vector_set_stamp(&direct->vector, VECTOR_CLOCK, clock);
    direct->held = held;
    publish(node, direct);

    /* This agent refuses no credit, so what is held is about to leave and can carry them. */
    if (stamp_equal(held, prn_never()))
        acknowledge(node, direct);
}

/* ---- Its life ---- */

static bool poll_port(prn_node *node, struct view *view)
{
    struct direct *direct = node->agent_state;
    publish(node, direct);
    vector_sample(node, &direct->vector);
    acknowledge(node, direct);
    return vector_show(&direct->vector, view);
}

static int start(prn_node *node, bool gvt, const struct layout *layout, unsigned first)
{
    const struct settings *settings = &node->system->settings;
    struct direct *direct = aligned_zeros(
        1, sizeof *direct + settings->nodes * (sizeof(struct peer) + sizeof(uint16_t)));
    node->agent_state = direct;
    if (!direct)
        return system_out_of_memory(node->system);

    vector_begin(node, gvt, layout, first);
    direct->held = direct->in_flight = prn_never();
    direct->creditors = (uint16_t *)(direct->peers + settings->nodes);
    publish(node, direct);
    return system_status(node->system);
}

static void stop(prn_node *node)
{
    struct direct *direct = node->agent_state;
    if (direct) {
        free(direct->flights.items);
        free(direct->broken_runs.items);
    }
    free(direct);
    node->agent_state = NULL;
}

const struct agent direct_agent = {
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
