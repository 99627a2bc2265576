#include "engine/bisect.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

enum { IMBALANCE_PER_MILLE = 10, TRIES = 4, LARGE_GRAPH = 100000, MANY_COMPONENTS = 1000 };

bool graph_allocate(struct weighted_graph *graph, size_t vertices, size_t edges)
{
    idx_t *all = calloc(3 * vertices + 1 + 2 * edges, sizeof *all);
    *graph = (struct weighted_graph){0};
    if (all)
        *graph = (struct weighted_graph){.lp = all,
                                         .work = all + vertices,
                                         .first = all + 2 * vertices,
                                         .neighbour = all + 3 * vertices + 1,
                                         .traffic = all + 3 * vertices + 1 + edges};
    return all;
}

typedef __typeof__(METIS_PartGraphRecursive) partitioner;

/* METIS draws from rand(), which any other thread may draw from too. So it runs in a namespace of
 * the dynamic linker, with a C library of its own. A process can have only a few, and keeps this
 * one. A program that is linked statically has to share its generator. */
static partitioner *private_metis(void)
{
    static const char NAME[] = "METIS_PartGraphRecursive";
    static partitioner *found;
    if (found)
        return found;
    void *symbol = dlsym(RTLD_NEXT, NAME);
    Dl_info shared;
    void *library = dladdr(symbol ? symbol : dlsym(RTLD_DEFAULT, NAME), &shared)
                        ? dlmopen(LM_ID_NEWLM, shared.dli_fname, RTLD_NOW)
                        : NULL;
    found = library ? (partitioner *)dlsym(library, NAME) : NULL;
    return found ? found : METIS_PartGraphRecursive;
}

static bool call_metis(struct weighted_graph graph, double first_share, idx_t *sides)
{
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_NCUTS] = graph.vertices < LARGE_GRAPH ? TRIES : 1;
    options[METIS_OPTION_UFACTOR] = IMBALANCE_PER_MILLE;
    idx_t constraints = 1;
    idx_t parts = 2;
    idx_t cut;
    real_t shares[] = {(real_t)first_share, (real_t)(1 - first_share)};

    /* METIS traps two signals, and puts their handlers back without their flags. */
    static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
    struct sigaction on_abort, on_terminate;
    pthread_mutex_lock(&one_at_a_time);
    sigaction(SIGABRT, NULL, &on_abort);
    sigaction(SIGTERM, NULL, &on_terminate);
    int status =
        private_metis()(&graph.vertices, &constraints, graph.first, graph.neighbour, graph.work,
                        NULL, graph.traffic, &parts, shares, NULL, options, &cut, sides);
    sigaction(SIGABRT, &on_abort, NULL);
    sigaction(SIGTERM, &on_terminate, NULL);
    pthread_mutex_unlock(&one_at_a_time);
    return status == METIS_OK;
}

static idx_t root_of(idx_t *parent, idx_t vertex)
{
    while (parent[vertex] != vertex)
        vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
}

/* Leaves the first vertex of each connected component as its own parent, and counts them. */
static size_t find_components(const struct weighted_graph *graph, idx_t *parent)
{
    size_t components = (size_t)graph->vertices;
    for (idx_t vertex = 0; vertex < graph->vertices; vertex++)
        parent[vertex] = vertex;
    for (idx_t vertex = 0; vertex < graph->vertices; vertex++) {
        for (idx_t edge = graph->first[vertex]; edge < graph->first[vertex + 1]; edge++) {
            idx_t a = root_of(parent, vertex);
            idx_t b = root_of(parent, graph->neighbour[edge]);
            parent[a > b ? a : b] = a > b ? b : a;
            components -= a != b;
        }
    }
    return components;
}

/* Copies a graph, with the lightest of edges from each component to the next. */
static void chain_components(struct weighted_graph *chained, const struct weighted_graph *graph,
                             const idx_t *parent)
{
    idx_t edges = 0;
    idx_t previous = -1;
    idx_t open_edge = 0; /* of the previous component, to this one */
    idx_t last = graph->vertices - 1;
    while (parent[last] != last)
        last--;
    for (idx_t vertex = 0; vertex < graph->vertices; vertex++) {
        for (idx_t edge = graph->first[vertex]; edge < graph->first[vertex + 1]; edge++) {
            chained->neighbour[edges] = graph->neighbour[edge];
            chained->traffic[edges++] = graph->traffic[edge];
        }
        if (parent[vertex] == vertex && previous >= 0) {
            chained->neighbour[open_edge] = vertex;
            chained->neighbour[edges] = previous;
            chained->traffic[open_edge] = chained->traffic[edges++] = 1;
        }
        if (parent[vertex] == vertex && vertex != last) {
            previous = vertex;
            open_edge = edges++;
        }
        chained->work[vertex] = graph->work[vertex];
        chained->first[vertex + 1] = edges;
    }
    chained->vertices = graph->vertices;
}

/* METIS's time is quadratic in the number of components, which it cannot coarsen. */
bool graph_bisect(const struct weighted_graph *graph, double first_share, idx_t *sides)
{
    size_t components = find_components(graph, sides);
    if (components < MANY_COMPONENTS)
        return call_metis(*graph, first_share, sides);
    struct weighted_graph chained;
    if (!graph_allocate(&chained, (size_t)graph->vertices,
                        (size_t)graph->first[graph->vertices] + 2 * components))
        return false;
    chain_components(&chained, graph, sides);
    bool done = call_metis(chained, first_share, sides);
    free(chained.lp);
    return done;
}
