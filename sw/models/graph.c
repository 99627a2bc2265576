/* The workload of Pancerella's chapter 6. An event lasts 0 to 20 units and sends a message to one
 * of its LP's successors, each as likely. Internal events make "the workload of all processors the
 * same", which can be read in two ways:
 *
 * balanced  Every LP runs one event in 10 units, its internal events making up for the messages
 * that it does not get. No fan-in can be balanced if every event sends, so there an LP's
 *           predecessors share that rate between them.
 * additive  Every LP has one internal event in 10 units, and its messages come on top. */
#include "models/common.h"
#include "models/models.h"
#include "support/array.h"
#include "support/error.h"
#include "support/parse.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TOPOLOGIES "a DOT file, or linear:N, fan-out:N, fan-in:N, mixed:N or complete:N"

enum { TICKS = 10000, LONGEST = 20 * TICKS, LARGEST_COMPLETE = 1024 };
enum workload { BALANCED, ADDITIVE };
enum { TALLY_INTERNAL, TALLY_MESSAGES };

struct load {
    uint32_t predecessors;
    double received; /* the share of its events that are messages, or 0 if additive */
};

struct graph {
    struct dot_graph dot;
    struct load *loads;
    enum workload workload;
    prn_time lookahead;
};

struct state {
    uint64_t internal, messages;
};

static const struct prn_option OPTIONS[] = {
    {"topology", "GRAPH", "mixed:8", TOPOLOGIES},
    {"workload", "NAME", "balanced",
     "balanced: every LP runs as many events; additive: as many internal events"},
    {"lookahead", "T", "0", "an event lasts from T to 20 - T units"},
    {0},
};

/* ---- The built-in shapes ---- */

struct shape {
    enum { LINEAR, FAN_OUT, FAN_IN, MIXED, COMPLETE } kind;
    uint64_t size;
};

static void write_edge(FILE *file, unsigned from, unsigned to)
{
    fprintf(file, "%u -> %u\n", from, to);
}

static void write_shape(FILE *file, const void *data)
{
    const struct shape *shape = data;
    unsigned last = (unsigned)shape->size - 1;
    fputs("digraph {\n", file);
    for (unsigned vertex = 0; vertex <= last; vertex++)
        fprintf(file, "%u\n", vertex);
    for (unsigned vertex = 1; vertex <= last; vertex++) {
        unsigned parent = (vertex - 1) / 2;
        if (shape->kind == LINEAR)
            write_edge(file, vertex - 1, vertex);
        if (shape->kind == FAN_OUT || shape->kind == MIXED)
            write_edge(file, parent, vertex);
        if (shape->kind == FAN_IN)
            write_edge(file, last - vertex, last - parent);
        /* As in Figure 6.5, no two LPs then have the same immediate predecessors. */
        if (shape->kind == MIXED && vertex % 2 == 0)
            write_edge(file, parent + 1, vertex);
        for (unsigned other = 0; shape->kind == COMPLETE && other < vertex; other++) {
            write_edge(file, vertex, other);
            write_edge(file, other, vertex);
        }
    }
    fputs("}\n", file);
}

static int read_topology(struct text *text, const char *topology, struct error *error)
{
    static const char *const PREFIXES[] = {"linear:", "fan-out:", "fan-in:", "mixed:", "complete:"};
    for (struct shape shape = {0}; shape.kind < COUNT_OF(PREFIXES); shape.kind++) {
        size_t length = strlen(PREFIXES[shape.kind]);
        if (strncmp(topology, PREFIXES[shape.kind], length) != 0)
            continue;
        unsigned most = shape.kind == COMPLETE ? LARGEST_COMPLETE : DOT_MAX_VERTICES;
        if (!parse_integer(topology + length, &shape.size) || shape.size < 1 || shape.size > most)
            return error_set(error, PRN_INVALID,
                             "--topology %s: the number of vertices must be from 1 to the limit "
                             "of %u",
                             topology, most);
        return text_generate(text, topology, write_shape, &shape, error);
    }
    if (strchr(topology, ':') && access(topology, F_OK) != 0)
        return error_set(error, PRN_INVALID, "--topology must be " TOPOLOGIES ", not '%s'",
                         topology);
    return text_read(text, topology, error);
}

/* ---- The workload ---- */

/* The chance that an event which has picked this edge sends over it. */
static double sending_chance(const struct graph *graph, const struct dot_edge *edge)
{
    double successors = graph->dot.vertices[edge->from].edge_count;
    return graph->workload == ADDITIVE ? 1
                                       : fmin(1, successors / graph->loads[edge->to].predecessors);
}

static void balance(struct graph *graph)
{
    const struct dot_edge *edges = graph->dot.edges;
    for (uint32_t i = 0; i < graph->dot.edge_count; i++)
        graph->loads[edges[i].to].predecessors++;
    for (uint32_t i = 0; i < graph->dot.edge_count; i++)
        graph->loads[edges[i].to].received +=
            sending_chance(graph, &edges[i]) / graph->dot.vertices[edges[i].from].edge_count;
}

static int setup(prn_sim *sim, void *shared)
{
    struct graph *graph = shared;
    graph->workload = option_among(sim, "workload", (const char *[]){"balanced", "additive", NULL});
    graph->lookahead = (prn_time)llround(TICKS * prn_real(sim, "lookahead", 0, 10));

    struct error error = {0};
    struct text text = {.error = &error};
    if (read_topology(&text, prn_text(sim, "topology"), &error) == PRN_OK)
        dot_parse(&graph->dot, &text);
    int status = pass_on(sim, &text);
    text_free(&text);
    if (status != PRN_OK)
        return status;
    if (!(graph->loads = calloc(graph->dot.vertex_count, sizeof *graph->loads)))
        return prn_sim_fail(sim, "out of memory for %u vertices", graph->dot.vertex_count);
    if (graph->workload == BALANCED)
        balance(graph);

    declare_vertices(sim, &graph->dot, sizeof(struct state));
    prn_declare_time(sim, TICKS, 20000);
    for (uint32_t i = 0; i < graph->dot.edge_count; i++)
        prn_declare_link(sim, graph->dot.edges[i].from, graph->dot.edges[i].to, graph->lookahead);
    if (graph->dot.edge_count == 0)
        prn_declare_lookahead(sim, LONGEST);
    return prn_sim_status(sim);
}

static prn_time duration(prn_lp *lp, const struct graph *graph)
{
    return graph->lookahead + prn_below(lp, LONGEST - 2 * graph->lookahead + 1);
}

static void schedule_internal(prn_lp *lp, const struct graph *graph)
{
    const double rounding = 1e-9;
    const char internal = 1;
    double share = 1 - graph->loads[prn_self(lp)].received;
    if (share > rounding)
        prn_schedule(lp, prn_self(lp), (prn_time)((double)duration(lp, graph) / share), &internal,
                     sizeof internal);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    const struct graph *graph = prn_shared(lp);
    schedule_internal(lp, graph);
    /* The message that would be on its way in the steady state. A cycle may have no other. */
    if (prn_uniform(lp) < graph->loads[prn_self(lp)].received)
        prn_schedule(lp, prn_self(lp), duration(lp, graph), NULL, 0);
}

static void handle(prn_lp *lp, void *memory, const struct prn_event *event)
{
    const struct graph *graph = prn_shared(lp);
    const struct dot_vertex *vertex = &graph->dot.vertices[event->lp];
    struct state *state = memory;
    if (event->size) {
        state->internal++;
        schedule_internal(lp, graph);
    } else {
        state->messages++;
    }
    if (vertex->edge_count == 0)
        return;
    const struct dot_edge *edge =
        &graph->dot.edges[vertex->first_edge + prn_below(lp, vertex->edge_count)];
    if (prn_uniform(lp) < sending_chance(graph, edge))
        prn_schedule(lp, edge->to, duration(lp, graph), NULL, 0);
}

static void finish(prn_lp *lp, const void *memory)
{
    const struct state *state = memory;
    prn_tally(lp, TALLY_INTERNAL, state->internal);
    prn_tally(lp, TALLY_MESSAGES, state->messages);
}

static int report(prn_sim *sim, void *shared)
{
    (void)shared;
    prn_result(sim, "internal_events", (double)prn_total(sim, TALLY_INTERNAL));
    prn_result(sim, "message_events", (double)prn_total(sim, TALLY_MESSAGES));
    return PRN_OK;
}

static void cleanup(void *shared)
{
    struct graph *graph = shared;
    dot_free(&graph->dot);
    free(graph->loads);
}

const struct prn_model graph_model = {
    .size = sizeof(struct prn_model),
    .name = "graph",
    .summary = "Pancerella's synthetic workload on any directed graph",
    .options = OPTIONS,
    .shared_size = sizeof(struct graph),
    .setup = setup,
    .start = start,
    .event = handle,
    .finish = finish,
    .report = report,
    .cleanup = cleanup,
};
