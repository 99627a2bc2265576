/* A packet network: a three-level fat tree (Al-Fares, Loukissas and Vahdat, 2008) with flow control
 * by credits. Each switch takes its buffers from prn_alloc(), and links them by plain pointers.
 *
 *     fat_tree --ports 16 --load 0.6 --end 200 */
#include <assert.h>
#include <prn/sim.h>

/* Ticks are nanoseconds, and `--end` is in microseconds. */
enum { TICKS = 1000, WIRE_DELAY = 100, PACKET_TIME = 80 };
enum level { HOST, EDGE, AGGREGATION, CORE, LEVELS };
enum kind { CREATE, PACKET, CREDIT, LINK_FREE };
enum tally { CREATED, REFUSED, DELIVERED, LATENCY };

struct tree {
    uint32_t half;              /* of a switch's ports: so many go down, and so many up */
    uint32_t credits;           /* the packets that one input can hold */
    uint32_t first[LEVELS + 1]; /* each level's first LP */
    double gap;                 /* the mean time between one host's packets */
};

struct message {
    uint16_t kind, port;
    uint32_t destination;
    prn_time created;
};

struct buffer {
    struct message packet; /* its `port` is the input that it came by */
    struct buffer *next;
};

struct port {
    uint32_t peer;
    uint16_t peer_port;
    bool busy;
    uint32_t credits;
    struct buffer *head, *tail; /* the packets that wait to leave here */
};

/* A switch, or a host, which is a switch with one port. */
struct device {
    enum level level;
    uint32_t index; /* within its level */
    struct port *ports;
    struct buffer *unused;
    uint64_t tallies[LATENCY + 1];
};

static struct device locate(const struct tree *tree, uint32_t lp)
{
    enum level level = HOST;
    while (lp >= tree->first[level + 1])
        level++;
    return (struct device){.level = level, .index = lp - tree->first[level]};
}

static uint32_t port_count(const struct tree *tree, const struct device *device)
{
    return device->level == HOST ? 1 : 2 * tree->half;
}

static struct port wire_to(const struct tree *tree, enum level level, uint32_t index, uint32_t port)
{
    return (struct port){tree->first[level] + index, (uint16_t)port, .credits = tree->credits};
}

/* A switch's lower ports go down. A pod has `half` edge and `half` aggregation switches. */
static struct port wire(const struct tree *tree, const struct device *device, uint32_t port)
{
    assert(tree->half > 0);
    uint32_t half = tree->half, group = device->index / half, place = device->index % half;
    switch (device->level) {
    case HOST:
        return wire_to(tree, EDGE, group, place);
    case EDGE:
        return port < half ? wire_to(tree, HOST, device->index * half + port, 0)
                           : wire_to(tree, AGGREGATION, group * half + port - half, place);
    case AGGREGATION:
        return port < half ? wire_to(tree, EDGE, group * half + port, half + place)
                           : wire_to(tree, CORE, place * half + port - half, group);
    default:
        return wire_to(tree, AGGREGATION, port * half + group, half + place);
    }
}

/* Up by any port until the destination lies below, and then down the one way there is. */
static uint32_t route(prn_lp *lp, const struct device *device, uint32_t destination)
{
    uint32_t half = ((const struct tree *)prn_shared(lp))->half;
    uint32_t edge = destination / half, pod = edge / half;
    if (device->level == CORE)
        return pod;
    if (device->level == AGGREGATION && pod == device->index / half)
        return edge % half;
    if (device->level == EDGE && edge == device->index)
        return destination % half;
    return half + (uint32_t)prn_below(lp, half);
}

static int setup(prn_sim *sim, void *shared)
{
    struct tree *tree = shared;
    uint32_t ports = (uint32_t)prn_integer(sim, "ports", 2, 64), half = ports / 2;
    if (ports % 2)
        return prn_refuse(sim, "--ports must be even: half go up, and half down");
    tree->half = half;
    tree->credits = (uint32_t)prn_integer(sim, "credits", 1, 1024);
    tree->gap = PACKET_TIME / prn_real(sim, "load", 0.001, 1);
    const uint32_t counts[LEVELS] = {ports * half * half, ports * half, ports * half, half * half};
    for (int level = HOST; level < LEVELS; level++)
        tree->first[level + 1] = tree->first[level] + counts[level];

    prn_declare_lps(sim, tree->first[LEVELS], sizeof(struct device));
    prn_declare_time(sim, TICKS, 20);
    for (uint32_t lp = 0; lp < tree->first[LEVELS]; lp++) {
        struct device device = locate(tree, lp);
        for (uint32_t port = 0; port < port_count(tree, &device); port++)
            prn_declare_link(sim, lp, wire(tree, &device, port).peer, WIRE_DELAY);
    }
    return prn_sim_status(sim);
}

static void send(prn_lp *lp, uint32_t to, prn_time delay, struct message message)
{
    prn_schedule(lp, to, delay, &message, sizeof message);
}

static void create_later(prn_lp *lp)
{
    const struct tree *tree = prn_shared(lp);
    send(lp, prn_self(lp), (prn_time)(prn_exponential(lp, tree->gap) + 0.5),
         (struct message){.kind = CREATE});
}

static void start(prn_lp *lp, void *state)
{
    const struct tree *tree = prn_shared(lp);
    struct device *device = state;
    *device = locate(tree, prn_self(lp));
    uint32_t ports = port_count(tree, device), buffers = ports * tree->credits;
    device->ports = prn_alloc(lp, ports * sizeof *device->ports);
    device->unused = prn_alloc(lp, buffers * sizeof *device->unused);
    if (!device->ports || !device->unused)
        return;
    for (uint32_t port = 0; port < ports; port++)
        device->ports[port] = wire(tree, device, port);
    for (uint32_t i = 1; i < buffers; i++)
        device->unused[i - 1].next = &device->unused[i];
    if (device->level == HOST)
        create_later(lp);
}

static void return_credit(prn_lp *lp, const struct port *input)
{
    send(lp, input->peer, WIRE_DELAY, (struct message){.kind = CREDIT, .port = input->peer_port});
}

/* Sends a port's first packet, if the link is free and the peer has room for it. */
static void transmit(prn_lp *lp, struct device *device, uint32_t output)
{
    struct port *port = &device->ports[output];
    struct buffer *buffer = port->head;
    if (!buffer || port->busy || !port->credits)
        return;
    struct message packet = buffer->packet;
    port->head = buffer->next;
    buffer->next = device->unused;
    device->unused = buffer;
    if (device->level != HOST)
        return_credit(lp, &device->ports[packet.port]);

    port->busy = true;
    port->credits--;
    packet.port = port->peer_port;
    send(lp, port->peer, PACKET_TIME + WIRE_DELAY, packet);
    send(lp, prn_self(lp), PACKET_TIME, (struct message){LINK_FREE, (uint16_t)output});
}

static void enqueue(prn_lp *lp, struct device *device, uint32_t output, struct message packet)
{
    struct port *port = &device->ports[output];
    struct buffer *buffer = device->unused;
    device->unused = buffer->next;
    *buffer = (struct buffer){packet};
    *(port->head ? &port->tail->next : &port->head) = buffer;
    port->tail = buffer;
    transmit(lp, device, output);
}

/* Credits keep a switch from overflowing. A host with no buffer left refuses the packet. */
static void create(prn_lp *lp, struct device *host, prn_time now)
{
    uint32_t hosts = ((const struct tree *)prn_shared(lp))->first[EDGE];
    uint32_t destination = (host->index + 1 + (uint32_t)prn_below(lp, hosts - 1)) % hosts;
    host->tallies[host->unused ? CREATED : REFUSED]++;
    if (host->unused)
        enqueue(lp, host, 0, (struct message){PACKET, 0, destination, now});
    create_later(lp);
}

static void deliver(prn_lp *lp, struct device *host, const struct message *packet, prn_time now)
{
    if (packet->destination != host->index)
        prn_raise(lp, "a packet for host %u came here", packet->destination);
    host->tallies[DELIVERED]++;
    host->tallies[LATENCY] += now - packet->created;
    return_credit(lp, host->ports);
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    struct device *device = state;
    const struct message *message = event->payload;
    if (message->kind == CREATE) {
        create(lp, device, event->time);
    } else if (message->kind == PACKET && device->level == HOST) {
        deliver(lp, device, message, event->time);
    } else if (message->kind == PACKET) {
        enqueue(lp, device, route(lp, device, message->destination), *message);
    } else {
        if (message->kind == CREDIT)
            device->ports[message->port].credits++;
        else
            device->ports[message->port].busy = false;
        transmit(lp, device, message->port);
    }
}

static void finish(prn_lp *lp, const void *state)
{
    for (unsigned tally = CREATED; tally <= LATENCY; tally++)
        prn_tally(lp, tally, ((const struct device *)state)->tallies[tally]);
}

static int report(prn_sim *sim, void *shared)
{
    (void)shared;
    double delivered = (double)prn_total(sim, DELIVERED);
    prn_result(sim, "packets_created", (double)prn_total(sim, CREATED));
    prn_result(sim, "packets_refused", (double)prn_total(sim, REFUSED));
    prn_result(sim, "packets_delivered", delivered);
    if (delivered > 0)
        prn_result(sim, "mean_latency_ns", (double)prn_total(sim, LATENCY) / delivered);
    return PRN_OK;
}

static const struct prn_option OPTIONS[] = {
    {"ports", "N", "16", "ports of each switch; there are N^3 / 4 hosts"},
    {"credits", "N", "56", "packets that each input can hold"},
    {"load", "SHARE", "0.5", "share of its link that each host tries to fill"},
    {0},
};

static const struct prn_model FAT_TREE = {
    .size = sizeof FAT_TREE,
    .name = "fat_tree",
    .options = OPTIONS,
    .shared_size = sizeof(struct tree),
    .setup = setup,
    .start = start,
    .event = event,
    .finish = finish,
    .report = report,
};

int main(int argc, char **argv)
{
    return prn_main(&FAT_TREE, argc, argv);
}
