#include "formats/dot_advice.h"

#include "formats/dot.h"
#include "support/error.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

/* ---- Syntax errors ---- */

struct slip {
    const char *pattern; /* whose second group is what to show */
    const char *advice;
};

static const struct slip OTHER_FORMATS[] = {
    {"<(\\?xml|graphml)()", "GraphML, not DOT; convert it with `graphml2gv FILE > out.dot`"},
    {"^(Creator[^\n]*\n)?()[[:space:]]*graph[[:space:]]*\\[",
     "GML, not DOT; convert it with `gml2gv FILE > out.dot`"},
    {"^(flowchart|graph) (TD|TB|LR|RL|BT);?\n", "Mermaid, not DOT"},
    {"^[[:space:]]*()([[{])", "JSON, or DOT without its first word, digraph"},
};

static const struct slip SLIPS[] = {
    {"(=) *(-?[0-9]+,[0-9]+)", "has a decimal comma; write a point"},
    {"(=) *(-?[0-9.]+e[-+]?[0-9]+)", "has an exponent, so DOT needs it in double quotes"},
    {"(=) *([0-9.]+ *%)", "is a percentage; write a share such as 0.5"},
    {"(=) *([0-9.]+/[0-9.]+)", "is a fraction; write a number such as 0.5"},
    {"(=) *([+][0-9.]+)", "has a plus sign, which DOT does not allow"},
    {"()(“|”|„)", "is a typographic quote; write \""},
    {"()(–>|—>|→|-->|=>)", "is no edge; write ->"},
    {"(^|[^-[:alnum:]_])([[:alpha:]_][[:alnum:]_]*[-.][[:alnum:]_]+)",
     "needs double quotes, since a bare name holds only letters, digits and _"},
};

static const struct slip *find_slip(const struct slip *slips, size_t count, const char *words,
                                    regmatch_t *shown)
{
    for (const struct slip *slip = slips; slip < slips + count; slip++) {
        regex_t pattern;
        regmatch_t groups[3];
        if (regcomp(&pattern, slip->pattern, REG_EXTENDED | REG_ICASE) != 0)
            continue;
        bool found = regexec(&pattern, words, COUNT_OF(groups), groups, 0) == 0;
        regfree(&pattern);
        if (found) {
            *shown = groups[2];
            return slip;
        }
    }
    return NULL;
}

/* The start of a line, with what stands in double quotes left out. */
static void copy_bare_words(const struct text *text, unsigned number, char *words, size_t room)
{
    const char *line = text->bytes;
    for (; number > 1 && strchr(line, '\n'); number--)
        line = strchr(line, '\n') + 1;
    size_t length = 0;
    for (bool quoted = false; *line && *line != '\n' && length + 1 < room; line++) {
        quoted ^= *line == '"';
        if (!quoted)
            words[length++] = *line;
    }
    words[length] = '\0';
}

static const char *explain_token(const char *message)
{
    if (strstr(message, "near '->'"))
        return "; -> joins two vertices, and only in a digraph";
    if (strstr(message, "near '--'"))
        return "; -- joins two vertices, and only in a graph that is no digraph";
    if (strstr(message, "syntax error in line") && !strstr(message, " near "))
        return "; is the file cut off, or a } missing?";
    return "";
}

void dot_refuse_syntax(const struct text *text, char *message)
{
    const char *place = strstr(message, "in line ");
    unsigned line = place ? (unsigned)strtoul(place + strlen("in line "), NULL, 10) : 0;
    char words[4096];
    regmatch_t shown;
    snprintf(words, 256, "%s", text->bytes);
    const struct slip *slip = find_slip(OTHER_FORMATS, COUNT_OF(OTHER_FORMATS), words, &shown);
    if (slip)
        text_refuse(text, "this is %s", slip->advice);
    if (strstr(message, "memory exhausted"))
        text_refuse_at(text, line,
                       "too long a chain of edges, or too deep a nest of braces, for Graphviz's "
                       "parser; split it into several statements");

    copy_bare_words(text, line, words, sizeof words);
    slip = line ? find_slip(SLIPS, COUNT_OF(SLIPS), words, &shown) : NULL;
    if (slip)
        text_refuse_at(text, line, "syntax error: %.*s %s", shown.rm_eo - shown.rm_so,
                       words + shown.rm_so, slip->advice);
    char *number = strstr(message, " of input splits");
    message[number ? (size_t)(number - message) : strcspn(message, "\n")] = '\0';
    text_refuse(text, "%s%s", message,
                number ? "; put it in double quotes" : explain_token(message));
}

/* ---- Appearances ---- */

static const char *value_of(void *object, const char *name)
{
    const char *value = agget(object, (char *)name);
    return value ? value : "";
}

static void warn_of_arrows(struct text *text, Agraph_t *parsed)
{
    bool is_directed = agisdirected(parsed), of_direction = false, of_style = false;
    for (Agnode_t *node = agfstnode(parsed); node; node = agnxtnode(parsed, node)) {
        for (Agedge_t *edge = agfstout(parsed, node); edge; edge = agnxtout(parsed, edge)) {
            const char *dir = value_of(edge, "dir");
            bool misleads = text_is_one_of(dir, is_directed ? "back both none" : "back forward");
            if (misleads && !of_direction && agtail(edge) != aghead(edge)) {
                text_warn(text, 0,
                          "dir=%s only changes the drawing: the edge from '%s' to '%s' still goes "
                          "%s; write an edge with -> for each way that is meant",
                          dir, agnameof(node), agnameof(aghead(edge)),
                          is_directed ? "that way alone" : "both ways");
                of_direction = true;
            }
            if (strstr(value_of(edge, "style"), "invis") && !of_style) {
                text_warn(
                    text, 0,
                    "style=invis only changes the drawing: the edge from '%s' to '%s' still counts",
                    agnameof(node), agnameof(aghead(edge)));
                of_style = true;
            }
        }
    }
}

static bool is_for_layout(const char *name)
{
    static const char NAMES[] =
        "_background bb beautify bgcolor center charset cluster clusterrank compound concentrate"
        " Damping defaultdist dim dimen diredgeconstraints dpi epsilon esep fontnames fontpath"
        " forcelabels imagepath inputscale K label_scheme labeljust landscape layerlistsep layers"
        " layerselect layersep layout levels levelsgap lheight linelength lwidth maxiter mclimit"
        " mindist mode model name newrank nodesep normalize notranslate nslimit nslimit1 oneblock"
        " outputorder overlap overlap_scaling overlap_shrink pack packmode pad page pagedir"
        " pencolor quadtree quantum rank rankdir ranksep ratio remincross repulsiveforce resolution"
        " rotate rotation scale searchsize sep size smoothing splines start stylesheet TBbalance"
        " truecolor viewport voro_margin xdotversion";
    return text_is_one_of(name, NAMES) || dot_is_for_drawing(name);
}

/* The parser bounds the depth of subgraphs. */
static const char *value_within(Agraph_t *graph, const char *name)
{
    const char *value = value_of(graph, name);
    for (Agraph_t *part = agfstsubg(graph); part && !*value; part = agnxtsubg(part))
        value = value_within(part, name);
    return value;
}

static bool is_in_use(Agraph_t *parsed, Agsym_t *key)
{
    for (Agnode_t *node = agfstnode(parsed); node; node = agnxtnode(parsed, node)) {
        if (key->kind == AGNODE && *agxget(node, key))
            return true;
        for (Agedge_t *edge = agfstout(parsed, node); key->kind != AGNODE && edge;
             edge = agnxtout(parsed, edge))
            if (*agxget(edge, key))
                return true;
    }
    return false;
}

void dot_warn_of_appearances(struct text *text, Agraph_t *parsed)
{
    enum { MOST_WARNINGS = 8 };
    warn_of_arrows(text, parsed);
    size_t looks = 0;
    for (Agsym_t *key = NULL; looks < MOST_WARNINGS && (key = agnxtattr(parsed, AGRAPH, key));) {
        const char *value = is_for_layout(key->name) ? NULL : value_within(parsed, key->name);
        looks += value != NULL;
        if (value && *value)
            text_warn(text, 0,
                      "%s=%.20s is an attribute of the graph, and is ignored; a default is written "
                      "`node [...]` or `edge [...]`, before the vertices or edges that take it",
                      key->name, value);
    }
    for (int kind = AGNODE; kind <= AGEDGE; kind++)
        for (Agsym_t *key = NULL; (key = agnxtattr(parsed, kind, key));)
            if (*key->defval && !dot_is_for_drawing(key->name) && !is_in_use(parsed, key))
                text_warn(text, 0,
                          "the default %s=%.20s is ignored: it holds only for %s that first appear "
                          "after it",
                          key->name, key->defval, kind == AGNODE ? "vertices" : "edges");
}
