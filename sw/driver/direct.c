/* The agent for fabrics with no hardware: the node keeps its own vector, and acknowledges over the
 * host network (Pancerella, section 4.6). Links must keep order, since an acknowledgment is the
 * count of packets taken. It is sent only once the clock that covers them has settled. */
#include "driver/system.h"
#include "support/reduce.h"

/* The last is there only on a fabric that delivers at once. */
enum { CLOCK, TRANSIT, UNSENT };

struct peer {
    uint32_t sent, taken, acknowledged;
    bool listed; /* among the creditors */
};

struct flight {
    struct prn_stamp earliest;
    uint32_t sequence;
    unsigned to;
};

struct direct {
    const struct direct_port *port;
    bool gvt;
    unsigned first, count;
    uint64_t never; /* as the network's data */

    struct prn_value vector[PRN_MAX_COMPONENTS];
    bool changed; /* since it was published */
    enum prn_mode mode;
    struct prn_value output[PRN_MAX_COMPONENTS];
    bool output_is_new;

    struct prn_stamp held, in_flight; /* the earliest of each */
    ARRAY(struct flight) flights;
    unsigned creditor_count;
    uint16_t *creditors; /* the peers that may be owed an acknowledgment */
    struct peer peers[];
};

static int check(prn_system *system)
{
    return system_status(system);
}

static void needs(const prn_system *system, struct agent_needs *own)
{
    own->count = 1 + (system->transport->delivers_at_once ? UNSENT : TRANSIT);
    for (unsigned i = 0; i < own->count; i++)
        own->components[i] = (struct prn_component){PRN_MIN, PRN_UPSTREAM};
}

/* ---- The vector ---- */

static bool same(struct prn_value a, struct prn_value b)
{
    return a.data == b.data && a.tag == b.tag;
}

static void set(struct direct *direct, unsigned component, struct prn_value value)
{
    direct->changed |= !same(direct->vector[component], value);
    direct->vector[component] = value;
}

static void set_stamp(struct direct *direct, unsigned component, struct prn_stamp stamp)
{
    set(direct, component, (struct prn_value){stamp.time & direct->never, stamp.depth});
}

static struct prn_stamp stamp_of(const struct direct *direct, struct prn_value value)
{
    if (value.data == direct->never)
        return prn_never();
    return (struct prn_stamp){value.data, (uint32_t)value.tag};
}

static void sample(prn_node *node, struct direct *direct)
{
    struct prn_value output[PRN_MAX_COMPONENTS];
    if (!direct->port->sample(node, output))
        return;
    for (unsigned i = 0; i < direct->count; i++) {
        direct->output_is_new |= !same(direct->output[i], output[i]);
        direct->output[i] = output[i];
    }
}

/* This waits only behind a vector that the caller asked to keep. */
static void publish(prn_node *node, struct direct *direct)
{
    if (direct->gvt)
        set_stamp(direct, TRANSIT, prn_earlier(direct->held, direct->in_flight));
    if (direct->first > UNSENT)
        set_stamp(direct, UNSENT, direct->held);
    if (!direct->changed)
        return;
    while (!direct->port->publish(node, direct->vector, direct->mode) && !prn_status(node)) {
        node->system->transport->wait(node, PRN_FOREVER);
        sample(node, direct);
    }
    direct->changed = false;
    direct->mode = PRN_OVERWRITE;
}

static void submit(prn_node *node, const struct prn_value *values, enum prn_mode mode)
{
    struct direct *direct = node->agent_state;
    for (unsigned i = direct->first; i < direct->count; i++)
        set(direct, i, values[i - direct->first]);
    direct->mode = mode;
    direct->changed |= mode == PRN_KEEP;
    if (!direct->gvt)
        publish(node, direct);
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
    if (peer->acknowledged != peer->taken && direct->port->settled(node))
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
    peer->taken++;
    if (!peer->listed)
        direct->creditors[direct->creditor_count++] = packet->from;
    peer->listed = true;
}

static void acknowledge(prn_node *node, struct direct *direct)
{
    if (!direct->creditor_count || !direct->port->settled(node))
        return;
    while (direct->creditor_count) {
        unsigned to = direct->creditors[--direct->creditor_count];
        struct peer *peer = &direct->peers[to];
        peer->listed = false;
        if (peer->acknowledged == peer->taken)
            continue;
        struct packet *packet = packet_new(node, PACKET_ACK, to, 0);
        if (!packet)
            return;
        attach_acknowledgment(peer, packet);
        node_transmit(node, packet);
    }
}

static void report_clock(prn_node *node, struct prn_stamp clock, struct prn_stamp held)
{
    struct direct *direct = node->agent_state;
    set_stamp(direct, CLOCK, clock);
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
    sample(node, direct);
    acknowledge(node, direct);
    if (!direct->output_is_new)
        return false;

    direct->output_is_new = false;
    if (direct->gvt) {
        view->horizon.clock = stamp_of(direct, direct->output[CLOCK]);
        view->horizon.transit = stamp_of(direct, direct->output[TRANSIT]);
    }
    if (direct->first > UNSENT)
        view->undelivered = stamp_of(direct, direct->output[UNSENT]);
    for (unsigned i = direct->first; i < direct->count; i++)
        view->values[i - direct->first] = direct->output[i];
    return true;
}

static uint64_t deadline(prn_node *node)
{
    (void)node;
    return PRN_FOREVER;
}

static int start(prn_node *node, bool gvt, const struct layout *layout, unsigned first)
{
    const struct settings *settings = &node->system->settings;
    struct direct *direct = aligned_zeros(
        1, sizeof *direct + settings->nodes * (sizeof(struct peer) + sizeof(uint16_t)));
    node->agent_state = direct;
    if (!direct)
        return system_out_of_memory(node->system);

    direct->port = node->system->reducer->port;
    direct->gvt = gvt;
    direct->first = first;
    direct->count = layout->count;
    direct->never = reduce_ones(settings->data_bits);
    direct->held = direct->in_flight = prn_never();
    direct->creditors = (uint16_t *)(direct->peers + settings->nodes);
    for (unsigned i = 0; i < layout->count; i++)
        direct->vector[i] = direct->output[i] =
            reduce_identity(layout->ops[i], settings->data_bits);
    if (gvt)
        set_stamp(direct, CLOCK, (struct prn_stamp){0, 0});
    direct->changed = true;
    publish(node, direct);
    return system_status(node->system);
}

static int settle(prn_node *node)
{
    return node_await(node, PRN_FOREVER, node->system->reducer->port->settled);
}

static int synchronise(prn_node *node)
{
    struct direct *direct = node->agent_state;
    direct->changed = true;
    publish(node, direct);
    return node_await(node, PRN_FOREVER, direct->port->reduced);
}

static void stop(prn_node *node)
{
    struct direct *direct = node->agent_state;
    if (direct)
        free(direct->flights.items);
    free(direct);
    node->agent_state = NULL;
}

const struct agent direct_agent = {
    .check = check,
    .needs = needs,
    .start = start,
    .settle = settle,
    .synchronise = synchronise,
    .stop = stop,
    .submit = submit,
    .sending = sending,
    .arrived = arrived,
    .received = received,
    .clock = report_clock,
    .poll = poll_port,
    .deadline = deadline,
};
