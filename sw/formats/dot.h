/* Directed graphs in Graphviz's DOT language, as plain arrays. */
#ifndef FORMATS_DOT_H
#define FORMATS_DOT_H

#include "support/text.h"

#define DOT_MAX_VERTICES 100000U
#define DOT_MAX_EDGES 2000000U
#define DOT_MAX_ATTRIBUTES 256U /* names for vertices, and for edges; each has room for all */

/* Lists of attributes end with a null name, and leave out those whose value is empty. */
struct dot_attribute {
    char *name;
    char *value;
};

struct dot_vertex {
    char *name;
    struct dot_attribute *attributes;
    uint32_t first_edge, edge_count; /* of those that leave it */
};

struct dot_edge {
    uint32_t from;
    uint32_t to;
    struct dot_attribute *attributes;
};

/* Vertices are in the order of their first mention, and edges are sorted by `from`. An edge of an
 * undirected graph appears once in each direction. There is at least one vertex. */
struct dot_graph {
    struct dot_vertex *vertices;
    uint32_t vertex_count;
    struct dot_edge *edges;
    uint32_t edge_count;
};

/* Returns a status, and may leave warnings in the text. dot_free() is safe after it, and on a
 * zeroed struct. */
int dot_parse(struct dot_graph *graph, struct text *text);
void dot_free(struct dot_graph *graph);

/* An attribute's value, whatever the letter case of its name; NULL if it is absent. */
const char *dot_value(const struct dot_attribute *attributes, const char *name);
/* Whether Graphviz itself uses an attribute of this name. */
bool dot_is_for_drawing(const char *name);

#endif
