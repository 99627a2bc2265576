/* METIS is asked for one bisection at a time. Left to recurse by itself, it prints a complaint on
 * standard output whenever a part comes out empty. */
#include "engine/partition.h"

#include "engine/bisect.h"
#include "engine/pilot.h"

#include <math.h>
#include <stdlib.h>

enum { TOTAL_WORK = 1 << 28, MOST_HOPS = 1 << 29 };

/* Lists each hop at both its ends. Repeats are merged afterwards. */
static void list_hops(struct weighted_graph *graph, const struct pilot *pilot)
{
    const struct hop *hops = pilot->hops.items;
    for (size_t i = 0; i < pilot->hops.count; i++) {
        graph->first[hops[i].from]++;
        graph->first[hops[i].to]++;
    }
    for (idx_t vertex = 0; vertex < graph->vertices; vertex++)
        graph->first[vertex + 1] += graph->first[vertex];
    for (size_t i = 0; i < pilot->hops.count; i++) {
        graph->neighbour[--graph->first[hops[i].from]] = (idx_t)hops[i].to;
        graph->neighbour[--graph->first[hops[i].to]] = (idx_t)hops[i].from;
    }
}

/* `edge_to` is scratch space, of zeros: one more than where the last edge to each vertex went. */
static void merge_hops(struct weighted_graph *graph, idx_t *edge_to)
{
    idx_t edges = 0;
    for (idx_t vertex = 0; vertex < graph->vertices; vertex++) {
        idx_t hop = graph->first[vertex];
        graph->first[vertex] = edges;
        for (; hop < graph->first[vertex + 1]; hop++) {
            idx_t neighbour = graph->neighbour[hop];
            if (edge_to[neighbour] <= graph->first[vertex]) {
                graph->neighbour[edges++] = neighbour;
                edge_to[neighbour] = edges;
            }
            graph->traffic[edge_to[neighbour] - 1]++;
        }
    }
    graph->first[graph->vertices] = edges;
}

/* Each link counts as one hop, and each LP as one event, beyond what the pilot saw. */
static bool build_graph(struct weighted_graph *graph, const prn_sim *sim, struct pilot *pilot)
{
    for (size_t i = 0; i < sim->links.count; i++) {
        struct hop hop = {sim->links.items[i].from, sim->links.items[i].to};
        if (hop.from != hop.to && !ARRAY_PUSH(&pilot->hops, hop))
            return false;
    }
    if (pilot->hops.count > MOST_HOPS)
        pilot->hops.count = MOST_HOPS;
    if (!graph_allocate(graph, sim->lps, 2 * pilot->hops.count))
        return false;
    graph->vertices = (idx_t)sim->lps;
    list_hops(graph, pilot);
    merge_hops(graph, graph->lp);

    double total = 1;
    for (uint32_t lp = 0; lp < sim->lps; lp++)
        total += pilot->work[lp];
    for (idx_t lp = 0; lp < graph->vertices; lp++) {
        graph->lp[lp] = lp;
        graph->work[lp] = 1 + (idx_t)(pilot->work[lp] * fmin(TOTAL_WORK / total, 4));
    }
    return true;
}

/* The part of `graph` whose vertices are on the side given. `number` is scratch space. */
static bool take_side(struct weighted_graph *part, const struct weighted_graph *graph,
                      const idx_t *sides, idx_t side, idx_t *number)
{
    if (!graph_allocate(part, (size_t)graph->vertices, (size_t)graph->first[graph->vertices]))
        return false;
    for (idx_t vertex = 0; vertex < graph->vertices; vertex++)
        number[vertex] = sides[vertex] == side ? part->vertices++ : -1;
    idx_t edges = 0;
    for (idx_t vertex = 0; vertex < graph->vertices; vertex++) {
        if (number[vertex] < 0)
            continue;
        part->lp[number[vertex]] = graph->lp[vertex];
        part->work[number[vertex]] = graph->work[vertex];
        for (idx_t edge = graph->first[vertex]; edge < graph->first[vertex + 1]; edge++) {
            if (number[graph->neighbour[edge]] >= 0) {
                part->neighbour[edges] = number[graph->neighbour[edge]];
                part->traffic[edges++] = graph->traffic[edge];
            }
        }
        part->first[number[vertex] + 1] = edges;
    }
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the logarithm of the number of nodes
static bool divide(struct weighted_graph *graph, unsigned first, unsigned nodes, uint16_t *node_of)
{
    if (nodes == 1 || (unsigned)graph->vertices <= nodes) {
        for (idx_t vertex = 0; vertex < graph->vertices; vertex++)
            node_of[graph->lp[vertex]] = (uint16_t)(first + (unsigned)vertex % nodes);
        return true;
    }
    unsigned half = nodes / 2;
    idx_t *sides = calloc(2 * (size_t)graph->vertices, sizeof *sides);
    bool done = sides && graph_bisect(graph, (double)half / nodes, sides);
    for (idx_t side = 0; side < 2 && done; side++) {
        struct weighted_graph part;
        done = take_side(&part, graph, sides, side, sides + graph->vertices) &&
               divide(&part, side ? first + half : first, side ? nodes - half : half, node_of);
        free(part.lp);
    }
    free(sides);
    return done;
}

int partition_by_metis(prn_sim *sim, unsigned nodes, uint16_t *node_of)
{
    if (nodes == 1)
        return PRN_OK;
    struct pilot pilot;
    struct weighted_graph graph = {0};
    if (!pilot_run(sim, &pilot) &&
        !(build_graph(&graph, sim, &pilot) && divide(&graph, 0, nodes, node_of)))
        simulation_out_of_memory(sim);
    pilot_free(&pilot);
    free(graph.lp);
    return sim->error.status;
}
