#include "driver/topology.h"

#include "support/bits.h"
#include "support/random.h"

/* A matrix has a row for each target, with a bit for each source. */
struct topology {
    unsigned nodes;
    size_t words;
    uint64_t *senders; /* NULL until a link is declared */
    uint64_t *upstream;
    uint64_t *given[PRN_MAX_COMPONENTS];  /* by prn_mask() */
    uint64_t *chosen[PRN_MAX_COMPONENTS]; /* for the layout */
    uint16_t port_of[PRN_MAX_NODES], node_at[PRN_MAX_NODES];
    struct layout layout;
};

struct topology *topology_new(unsigned nodes)
{
    struct topology *topology = calloc(1, sizeof *topology);
    if (topology) {
        topology->nodes = nodes;
        topology->words = bits_words(nodes);
    }
    return topology;
}

void topology_free(struct topology *topology)
{
    if (!topology)
        return;
    for (unsigned i = 0; i < PRN_MAX_COMPONENTS; i++) {
        free(topology->given[i]);
        free(topology->chosen[i]);
    }
    free(topology->senders);
    free(topology->upstream);
    free(topology);
}

static uint64_t *new_matrix(const struct topology *topology)
{
    return calloc(topology->nodes * topology->words, sizeof(uint64_t));
}

static uint64_t *row(const struct topology *topology, uint64_t *matrix, unsigned target)
{
    return matrix + target * topology->words;
}

static bool has(const struct topology *topology, const uint64_t *matrix, unsigned target,
                unsigned source)
{
    return bits_has(matrix + target * topology->words, source);
}

/* ---- What the program declares ---- */

static int check_declaration(prn_system *system, const char *call, unsigned a, unsigned b)
{
    if (!system->is_open || system->nodes)
        return system_fail(system, PRN_INVALID, "%s() belongs between prn_open() and prn_run()",
                           call);
    if (a >= system->settings.nodes || b >= system->settings.nodes)
        return system_fail(system, PRN_INVALID, "%s() names node %u, but there are only %u nodes",
                           call, a > b ? a : b, system->settings.nodes);
    return system_status(system);
}

static int declare(prn_system *system, uint64_t **matrix, unsigned target, unsigned source)
{
    if (!*matrix)
        *matrix = new_matrix(system->topology);
    if (!*matrix)
        return system_out_of_memory(system);
    bits_add(row(system->topology, *matrix, target), source);
    return PRN_OK;
}

int prn_connect(prn_system *system, unsigned from, unsigned to)
{
    int status = check_declaration(system, __func__, from, to);
    return status ? status : declare(system, &system->topology->senders, to, from);
}

int prn_mask(prn_system *system, unsigned component, unsigned target, unsigned source)
{
    if (component >= PRN_MAX_COMPONENTS)
        return system_fail(system, PRN_INVALID, "prn_mask() names component %u, but the last is %u",
                           component, PRN_MAX_COMPONENTS - 1);
    int status = check_declaration(system, __func__, target, source);
    return status ? status : declare(system, &system->topology->given[component], target, source);
}

bool topology_has_link(const struct topology *topology, unsigned from, unsigned to)
{
    return !topology->senders || has(topology, topology->senders, to, from);
}

static uint64_t add_matrix(const struct topology *topology, uint64_t sum, const uint64_t *matrix)
{
    for (size_t i = 0; matrix && i < topology->nodes * topology->words; i++)
        sum = random_stream(sum, matrix[i]);
    return random_stream(sum, matrix != NULL);
}

uint64_t topology_checksum(const struct topology *topology)
{
    uint64_t sum = add_matrix(topology, 0, topology->senders);
    for (unsigned i = 0; i < PRN_MAX_COMPONENTS; i++)
        sum = add_matrix(topology, sum, topology->given[i]);
    return sum;
}

/* ---- Paths, and the order of the ports ---- */

/* Warshall's algorithm, a row at a time. Every node is upstream of itself. */
static uint64_t *find_upstream(const struct topology *topology)
{
    uint64_t *upstream = new_matrix(topology);
    if (!upstream)
        return NULL;
    for (unsigned target = 0; target < topology->nodes; target++)
        for (unsigned source = 0; source < topology->nodes; source++)
            if (source == target || topology_has_link(topology, source, target))
                bits_add(row(topology, upstream, target), source);

    for (unsigned via = 0; topology->senders && via < topology->nodes; via++)
        for (unsigned target = 0; target < topology->nodes; target++)
            if (has(topology, upstream, target, via))
                bits_add_all(row(topology, upstream, target), row(topology, upstream, via),
                             topology->words);
    return upstream;
}

struct ordering {
    const uint64_t *upstream;
    uint16_t ancestors[PRN_MAX_NODES]; /* how many; it grows along every link that is on no cycle */
    bool placed[PRN_MAX_NODES];
    unsigned ports;
};

enum { NOBODY = PRN_MAX_NODES };

/* Of the unplaced nodes strictly upstream of `node`, or of all, the one furthest downstream. */
static unsigned nearest_unplaced(const struct topology *topology, const struct ordering *order,
                                 unsigned node)
{
    unsigned nearest = NOBODY;
    for (unsigned other = 0; other < topology->nodes; other++) {
        bool above = node == NOBODY || (has(topology, order->upstream, node, other) &&
                                        order->ancestors[other] < order->ancestors[node]);
        if (above && !order->placed[other] &&
            (nearest == NOBODY || order->ancestors[other] > order->ancestors[nearest]))
            nearest = other;
    }
    return nearest;
}

static void place(struct topology *topology, unsigned node, unsigned port)
{
    topology->port_of[node] = (uint16_t)port;
    topology->node_at[port] = (uint16_t)node;
}

/* A topological order of the strongly connected components. It is found depth first and against
 * the links, which keeps each node's ancestors close before it, and so keeps intervals short. */
static void order_ports(struct topology *topology, const uint64_t *upstream)
{
    struct ordering order = {.upstream = upstream};
    for (unsigned node = 0; node < topology->nodes; node++)
        order.ancestors[node] =
            (uint16_t)bits_count(upstream + node * topology->words, topology->words);

    uint16_t path[PRN_MAX_NODES + 1] = {NOBODY};
    unsigned depth = 0;
    for (;;) {
        unsigned next = nearest_unplaced(topology, &order, path[depth]);
        if (next != NOBODY) {
            path[++depth] = (uint16_t)next;
            continue;
        }
        if (depth == 0)
            return;
        /* What is still unplaced upstream of this node shares a cycle with it. */
        for (unsigned node = 0; node < topology->nodes; node++) {
            if (!order.placed[node] && has(topology, upstream, path[depth], node)) {
                order.placed[node] = true;
                place(topology, node, order.ports++);
            }
        }
        depth--;
    }
}

/* ---- Masks ---- */

static bool is_on_cycle(const struct topology *topology, unsigned node)
{
    for (unsigned next = 0; next < topology->nodes; next++)
        if (topology_has_link(topology, node, next) &&
            has(topology, topology->upstream, node, next))
            return true;
    return false;
}

static bool reads(const struct topology *topology, enum prn_scope scope, const uint64_t *matrix,
                  unsigned target, unsigned source)
{
    switch (scope) {
    case PRN_SENDERS:
        return source == target || topology_has_link(topology, source, target);
    case PRN_RECEIVERS:
        return source == target || topology_has_link(topology, target, source);
    case PRN_PREDECESSORS:
        return source == target ? is_on_cycle(topology, target)
                                : has(topology, matrix, target, source);
    case PRN_DOWNSTREAM:
        return has(topology, matrix, source, target);
    default:
        return matrix && has(topology, matrix, target, source);
    }
}

/* Widens a row to a run of ports that includes the target's own. */
static void widen(const struct topology *topology, uint64_t *mask, unsigned target, bool prefix)
{
    unsigned first = prefix ? 0 : topology->port_of[target];
    unsigned last = topology->port_of[target];
    for (unsigned port = 0; port < topology->nodes; port++) {
        if (bits_has(mask, topology->node_at[port])) {
            first = port < first ? port : first;
            last = port > last ? port : last;
        }
    }
    for (unsigned port = first; port <= last; port++)
        bits_add(mask, topology->node_at[port]);
}

static uint64_t *choose_mask(const struct topology *topology, enum reduction reduction,
                             enum prn_scope scope, const uint64_t *matrix)
{
    uint64_t *mask = new_matrix(topology);
    for (unsigned target = 0; mask && target < topology->nodes; target++) {
        for (unsigned source = 0; source < topology->nodes; source++)
            if (reads(topology, scope, matrix, target, source))
                bits_add(row(topology, mask, target), source);
        if (reduction != REDUCE_TARGET)
            widen(topology, row(topology, mask, target), target, reduction == REDUCE_PREFIX);
    }
    return mask;
}

static bool choose_masks(struct topology *topology, enum reduction reduction,
                         const struct plan *plan)
{
    for (unsigned i = 0; i < plan->count; i++) {
        enum prn_scope scope = plan->components[i].scope;
        if (scope == PRN_ALL || (scope != PRN_MASKED && !topology->senders))
            continue;
        const uint64_t *matrix = topology->upstream;
        if (scope == PRN_MASKED)
            matrix = topology->given[(i - plan->numbered_from) % plan->period];
        topology->layout.masks[i] = topology->chosen[i] =
            choose_mask(topology, reduction, scope, matrix);
        if (!topology->chosen[i])
            return false;
    }
    return true;
}

bool topology_lay_out(struct topology *topology, enum reduction reduction, const struct plan *plan)
{
    topology->layout = (struct layout){
        .count = plan->count,
        .words = (unsigned)topology->words,
        .port_of = topology->port_of,
    };
    for (unsigned i = 0; i < PRN_MAX_COMPONENTS; i++) {
        topology->layout.ops[i] = plan->components[i].op;
        free(topology->chosen[i]);
        topology->chosen[i] = NULL;
    }
    for (unsigned node = 0; node < topology->nodes; node++)
        place(topology, node, node);
    if (reduction == REDUCE_GLOBAL)
        return true;

    free(topology->upstream);
    topology->upstream = find_upstream(topology);
    if (!topology->upstream)
        return false;
    if (reduction != REDUCE_TARGET)
        order_ports(topology, topology->upstream);
    return choose_masks(topology, reduction, plan);
}

const uint64_t *topology_upstream(const struct topology *topology)
{
    return topology->upstream;
}

const struct layout *topology_layout(const struct topology *topology)
{
    return &topology->layout;
}
