#include "formats/dot.h"

#include "formats/dot_advice.h"
#include "support/array.h"
#include "support/error.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* cgraph's parser and its messages are global to the process. So one thread parses at a time, and
 * leaves the parser as it found it. */
static pthread_mutex_t parser_lock = PTHREAD_MUTEX_INITIALIZER;

/* The name of a graph that is fed after the text. */
#define MARKER "the_end_of_the_text"

/* cgraph's state for naming the objects of one graph, with the way back to that graph. */
struct naming {
    Agraph_t *parsed;
    void *state;
};

struct source {
    Agiddisc_t ids; /* first, so that a graph leads back to its source */
    Agiodisc_t io;
    const struct text *text;
    struct naming namings[2]; /* of the first graph, and of any other */
    size_t graphs;
    bool has_begun, wants_marker, has_given_marker;
    size_t position;
    size_t last_word;    /* the position when the parser last named something */
    size_t objects;      /* that it has asked for */
    ARRAY(char *) names; /* of the vertices */
};

static struct source *source_of(const Agraph_t *parsed)
{
    return (struct source *)parsed->clos->disc.id;
}

/* cgraph crashes or exits when memory is out, so the parse stops while there is still room for what
 * may come before the next look: a new attribute for every object, or copies of a long string. */
static void check_headroom(const struct source *source)
{
    size_t size = (2 << 20) + 32 * source->objects + 8 * (source->position - source->last_word);
    void *room = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        text_out_of_memory(source->text);
    else
        munmap(room, size);
}

/* Some versions of cgraph count lines on from the file before, and others drop what they have read
 * beyond a graph's last brace. */
static int feed(void *channel, char *bytes, int room)
{
    struct source *source = channel;
    if (!source->has_begun) {
        source->has_begun = true;
        return snprintf(bytes, (size_t)room, "\n#line 1\n");
    }
    if (source->wants_marker && source->position == source->text->size) {
        source->wants_marker = false;
        source->has_given_marker = true;
        return snprintf(bytes, (size_t)room, "\ngraph " MARKER " {}");
    }
    check_headroom(source);
    const char *next = source->text->bytes + source->position;
    size_t size = source->text->error->status ? 0 : source->text->size - source->position;
    size = size < (size_t)room ? size : (size_t)room;
    const char *brace = memchr(next, '}', size);
    size = brace ? (size_t)(brace - next) + 1 : size;
    memcpy(bytes, next, size);
    source->position += size;
    return (int)size;
}

static bool has_too_many_attributes(Agraph_t *parsed, int kind)
{
    unsigned count = 0;
    for (Agsym_t *key = NULL; (key = agnxtattr(parsed, kind, key));)
        count++;
    return count > DOT_MAX_ATTRIBUTES;
}

static void *open_naming(Agraph_t *parsed, Agdisc_t *discipline)
{
    struct source *source = (struct source *)discipline->id;
    struct naming *naming = &source->namings[source->graphs++ > 0];
    *naming = (struct naming){parsed, AgIdDisc.open(parsed, discipline)};
    return naming;
}

static void free_id(void *naming, int kind, IDTYPE id)
{
    AgIdDisc.free(((struct naming *)naming)->state, kind, id);
}

static char *print_id(void *naming, int kind, IDTYPE id)
{
    return AgIdDisc.print(((struct naming *)naming)->state, kind, id);
}

static void close_naming(void *naming)
{
    AgIdDisc.close(((struct naming *)naming)->state);
}

/* Holds the limits while cgraph parses, since a short text can describe a huge graph. */
static long admit(void *state, int kind, char *name, IDTYPE *id, int create)
{
    const struct naming *naming = state;
    const Agclos_t *common = naming->parsed->clos;
    struct source *source = source_of(naming->parsed);
    const struct text *text = source->text;
    source->last_word = source->position;
    if (create && ++source->objects % 256 == 0)
        check_headroom(source);
    if (create && kind == AGNODE && common->seq[AGNODE] == DOT_MAX_VERTICES)
        text_refuse(text, "more vertices than the limit of %u", DOT_MAX_VERTICES);
    if (create && kind == AGEDGE && common->seq[AGEDGE] == DOT_MAX_EDGES && !text->error->status)
        text_refuse(text, "more edges than the limit of %u", DOT_MAX_EDGES);
    if (create && kind != AGRAPH && !text->error->status &&
        has_too_many_attributes(naming->parsed, kind))
        text_refuse(text, "more names of attributes than the limit of %u", DOT_MAX_ATTRIBUTES);
    if (create && kind == AGEDGE && text->error->status)
        return 0;
    return AgIdDisc.map(naming->state, kind, name, id, create);
}

/* By the time it returns, cgraph has replaced every name that starts with % by a number. */
static void keep_name(void *state, int kind, void *object)
{
    struct source *source = source_of(((struct naming *)state)->parsed);
    if (kind != AGNODE)
        return;
    char *name = strdup(agnameof(object));
    if (!name || !ARRAY_PUSH(&source->names, name)) {
        text_out_of_memory(source->text);
        free(name);
    }
}

/* A warning counts too: it means that cgraph split a word such as 1e-3 in two. */
static void refuse_if_cgraph_complained(const struct text *text)
{
    char *message = aglasterr();
    if (message && *message)
        dot_refuse_syntax(text, message);
    else if (agreseterrors())
        text_refuse(text, "syntax error");
    free(message);
}

static Agraph_t *read_next(struct source *source)
{
    Agdisc_t discipline = AgDefaultDisc;
    discipline.id = &source->ids;
    discipline.io = &source->io;
    agreseterrors();
    agerr(AGWARN, "%s", ""); /* so that aglasterr() forgets older messages */
    Agraph_t *graph = agread(source, &discipline);
    refuse_if_cgraph_complained(source->text);
    return graph;
}

/* cgraph says nothing of a comment or string that is open at the end of the text. It shows by
 * swallowing the marker. */
static void refuse_what_follows(struct source *source)
{
    const struct text *text = source->text;
    source->wants_marker = !text->error->status;
    bool has_ended = false;
    for (Agraph_t *extra;
         (extra = read_next(source)) || (source->wants_marker && !text->error->status);) {
        has_ended = extra && source->has_given_marker && strcmp(agnameof(extra), MARKER) == 0;
        if (extra && !has_ended)
            text_refuse(text, "it holds more than one graph");
        if (extra)
            agclose(extra);
    }
    if (!has_ended)
        text_refuse(text, "a comment or string is never closed");
}

/* Some versions of the scanner stay inside it, and would swallow the next file. */
static void close_what_is_open(const struct text *text)
{
    for (size_t depth = 0; depth <= text->size; depth++) {
        Agraph_t *probe = agmemread("graph {}");
        if (probe) {
            agclose(probe);
            return;
        }
        agmemread("*/\">");
    }
}

/* ---- From cgraph's objects to arrays ---- */

static bool copy_attributes(Agraph_t *parsed, int kind, void *object, struct dot_attribute **copy)
{
    size_t count = 0;
    for (Agsym_t *key = NULL; (key = agnxtattr(parsed, kind, key));)
        count += *agxget(object, key) != '\0';
    struct dot_attribute *next = *copy = calloc(count + 1, sizeof **copy);
    for (Agsym_t *key = NULL; next && (key = agnxtattr(parsed, kind, key));) {
        if (*agxget(object, key) == '\0')
            continue;
        if (!(next->name = strdup(key->name)) || !(next->value = strdup(agxget(object, key))))
            return false;
        next++;
    }
    return next != NULL;
}

static bool copy_edge(struct dot_graph *graph, Agraph_t *parsed, Agedge_t *edge, uint32_t from)
{
    struct dot_edge *copy = &graph->edges[graph->edge_count++];
    *copy = (struct dot_edge){.from = from, .to = AGSEQ(edge->node) - 1U};
    return copy_attributes(parsed, AGEDGE, edge, &copy->attributes);
}

static bool copy_vertex(struct dot_graph *graph, Agraph_t *parsed, Agnode_t *node)
{
    uint32_t index = graph->vertex_count++;
    struct dot_vertex *copy = &graph->vertices[index];
    copy->first_edge = graph->edge_count;
    bool copied = (copy->name = strdup(source_of(parsed)->names.items[index])) &&
                  copy_attributes(parsed, AGNODE, node, &copy->attributes);
    for (Agedge_t *edge = agfstout(parsed, node); copied && edge; edge = agnxtout(parsed, edge))
        copied = copy_edge(graph, parsed, edge, index);
    if (agisundirected(parsed))
        for (Agedge_t *edge = agfstin(parsed, node); copied && edge; edge = agnxtin(parsed, edge))
            copied = edge->node == node || copy_edge(graph, parsed, edge, index);
    copy->edge_count = graph->edge_count - copy->first_edge;
    return copied;
}

static int copy_graph(struct dot_graph *graph, Agraph_t *parsed, const struct text *text)
{
    if (!parsed || agnnodes(parsed) == 0)
        return text_refuse(text, "it holds no graph, or one without vertices");
    graph->vertices = calloc((size_t)agnnodes(parsed), sizeof *graph->vertices);
    graph->edges = calloc(2 * (size_t)agnedges(parsed) + 1, sizeof *graph->edges);
    bool copied = graph->vertices && graph->edges;
    for (Agnode_t *node = agfstnode(parsed); copied && node; node = agnxtnode(parsed, node))
        copied = copy_vertex(graph, parsed, node);
    return copied ? PRN_OK : text_out_of_memory(text);
}

int dot_parse(struct dot_graph *graph, struct text *text)
{
    *graph = (struct dot_graph){0};
    struct source source = {.ids = AgIdDisc, .io = AgIoDisc, .text = text};
    source.ids.open = open_naming;
    source.ids.map = admit;
    source.ids.free = free_id;
    source.ids.print = print_id;
    source.ids.close = close_naming;
    source.ids.idregister = keep_name;
    source.io.afread = feed;

    pthread_mutex_lock(&parser_lock);
    agerrlevel_t verbosity = agseterr(AGMAX);
    Agraph_t *parsed = read_next(&source);
    if (parsed)
        refuse_what_follows(&source);
    close_what_is_open(text);
    if (text->error->status == PRN_OK && copy_graph(graph, parsed, text) == PRN_OK)
        dot_warn_of_appearances(text, parsed);
    if (parsed)
        agclose(parsed);
    agseterr(verbosity);
    pthread_mutex_unlock(&parser_lock);

    for (size_t i = 0; i < source.names.count; i++)
        free(source.names.items[i]);
    free(source.names.items);
    return text->error->status;
}

static void free_attributes(struct dot_attribute *attributes)
{
    for (struct dot_attribute *next = attributes; next && next->name; next++) {
        free(next->name);
        free(next->value);
    }
    free(attributes);
}

void dot_free(struct dot_graph *graph)
{
    for (uint32_t i = 0; i < graph->vertex_count; i++) {
        free(graph->vertices[i].name);
        free_attributes(graph->vertices[i].attributes);
    }
    for (uint32_t i = 0; i < graph->edge_count; i++)
        free_attributes(graph->edges[i].attributes);
    free(graph->vertices);
    free(graph->edges);
    *graph = (struct dot_graph){0};
}

const char *dot_value(const struct dot_attribute *attributes, const char *name)
{
    for (; attributes->name; attributes++)
        if (strcasecmp(attributes->name, name) == 0)
            return attributes->value;
    return NULL;
}

bool dot_is_for_drawing(const char *name)
{
    static const char NAMES[] =
        "area arrowhead arrowsize arrowtail class color colorscheme comment constraint decorate"
        " dir distortion edgehref edgetarget edgetooltip edgeURL fillcolor fixedsize fontcolor"
        " fontname fontsize gradientangle group head_lp headclip headhref headlabel headport"
        " headtarget headtooltip headURL height href id image imagepos imagescale key label"
        " labelangle labeldistance labelfloat labelfontcolor labelfontname labelfontsize labelhref"
        " labelloc labeltarget labeltooltip labelURL layer len lhead lp ltail margin minlen"
        " nojustify ordering orientation penwidth peripheries pin pos rects regular root samehead"
        " sametail samplepoints shape shapefile showboxes sides skew sortv style tail_lp tailclip"
        " tailhref taillabel tailport tailtarget tailtooltip tailURL target tooltip URL vertices"
        " weight width xlabel xlp z _draw_ _ldraw_ _hdraw_ _tdraw_ _hldraw_ _tldraw_";
    return text_is_one_of(name, NAMES);
}
