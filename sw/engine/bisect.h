/* METIS's bisection of a graph, kept from disturbing the program that calls it. */
#ifndef ENGINE_BISECT_H
#define ENGINE_BISECT_H

#include <metis.h>
#include <stdbool.h>
#include <stddef.h>

/* In METIS's form: each vertex's edges are `first[vertex]` to `first[vertex + 1]`. */
struct weighted_graph {
    idx_t vertices;
    idx_t *lp, *work, *first, *neighbour, *traffic;
};

/* An empty graph with that much room, all of which free(graph->lp) gives back. */
bool graph_allocate(struct weighted_graph *graph, size_t vertices, size_t edges);

/* Gives each vertex its side, 0 or 1. Both return false when memory is out. */
bool graph_bisect(const struct weighted_graph *graph, double first_share, idx_t *sides);

#endif
