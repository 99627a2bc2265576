#include "models/queues/stations.h"

#include "support/error.h"
#include "support/parse.h"
#include "support/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LEAST_RATE = 1e-9, MOST_RATE = 1e9, MOST_DELAY = 1e9, MOST_JOBS = 1e6;
static const double MOST_SERVERS = 1e4;
static const double ROUNDING = 1e-9; /* by which probabilities may miss a sum of 1 */
enum { MOST_WARNINGS = 8 };

/* A vertex or an edge, and how messages name it. */
struct subject {
    const struct text *text;
    const struct dot_attribute *attributes;
    const char *const *known; /* ends with NULL */
    const char *advice;
    char name[ERROR_SIZE / 2];
};

static void check_spelling(const struct subject *subject)
{
    for (const struct dot_attribute *next = subject->attributes; next->name; next++) {
        struct guess guess = guess_for(next->name, strlen(next->name));
        bool is_known = dot_is_for_drawing(next->name);
        for (const char *const *known = subject->known; *known; known++) {
            is_known |= strcasecmp(next->name, *known) == 0;
            guess_offer(&guess, *known);
        }
        if (dot_value(subject->attributes, next->name) != next->value)
            text_refuse(subject->text, "%s has attribute '%s' twice, in different letter case",
                        subject->name, next->name);
        else if (!is_known && guess.best)
            text_refuse(subject->text, "%s: unknown attribute '%s'; did you mean %s?",
                        subject->name, next->name, guess.best);
        else if (!is_known)
            text_refuse(subject->text, "%s: unknown attribute '%s'; %s", subject->name, next->name,
                        subject->advice);
    }
}

/* An attribute from 0 to `most`. */
static double number(const struct subject *subject, const char *name, double absent, double most)
{
    const char *text = dot_value(subject->attributes, name);
    double value = absent;
    if (!text)
        return absent;
    if (!parse_real(text, &value))
        text_refuse(subject->text, "%s: %s is '%s', which is not a number such as 0.5%s",
                    subject->name, name, text,
                    strchr(text, ',')
                        ? "; write a point for a decimal comma, and nothing between thousands"
                        : "");
    else if (value < 0)
        text_refuse(subject->text, "%s: %s is negative (%s)", subject->name, name, text);
    else if (value > most)
        text_refuse(subject->text, "%s: %s is %s, above %g", subject->name, name, text, most);
    else
        return value;
    return absent;
}

static uint64_t whole_number(const struct subject *subject, const char *name, double absent,
                             double most)
{
    double value = number(subject, name, absent, most);
    if (value != floor(value))
        text_refuse(subject->text, "%s: %s is %g, which is not a whole number", subject->name, name,
                    value);
    return (uint64_t)value;
}

static void read_station(struct stations *network, uint32_t index, const struct text *text)
{
    const struct dot_vertex *vertex = &network->dot.vertices[index];
    struct subject subject = {
        .text = text,
        .attributes = vertex->attributes,
        .known = (const char *[]){"arrival_rate", "service_rate", "jobs", "servers", NULL},
        .advice = "a vertex takes arrival_rate, service_rate, jobs and servers",
    };
    snprintf(subject.name, sizeof subject.name, "vertex '%s'", vertex->name);
    check_spelling(&subject);

    struct station *station = &network->stations[index];
    station->arrival_rate = number(&subject, "arrival_rate", 0, MOST_RATE);
    station->service_rate = number(&subject, "service_rate", 0, MOST_RATE);
    station->jobs = whole_number(&subject, "jobs", 0, MOST_JOBS);
    station->servers = (uint32_t)whole_number(&subject, "servers", 1, MOST_SERVERS);
    if (station->servers == 0)
        text_refuse(text, "%s needs at least one server", subject.name);
    if (!dot_value(vertex->attributes, "service_rate"))
        text_refuse(text, "%s needs a service_rate", subject.name);
    if (station->service_rate < LEAST_RATE)
        text_refuse(text, "%s needs a service_rate of at least %g", subject.name, LEAST_RATE);
}

/* Returns the edge's probability, or NAN if it has none. */
static double read_route(struct stations *network, uint32_t index, const struct text *text)
{
    const struct dot_edge *edge = &network->dot.edges[index];
    struct subject subject = {
        .text = text,
        .attributes = edge->attributes,
        .known = (const char *[]){"probability", "delay", NULL},
        .advice = "an edge takes probability and delay",
    };
    snprintf(subject.name, sizeof subject.name, "the edge from vertex '%s' to '%s'",
             network->dot.vertices[edge->from].name, network->dot.vertices[edge->to].name);
    check_spelling(&subject);
    network->routes[index].delay = number(&subject, "delay", 0, MOST_DELAY);
    return number(&subject, "probability", NAN, 1);
}

/* How far a share as it is typed may lie from the one that was meant. 0.5 counts as 0.50. */
static double rounding_of(const char *share)
{
    const char *point = strchr(share, '.');
    size_t digits = point ? strspn(point + 1, "0123456789") : 0;
    double value = 0;
    if (!digits || point[1 + digits] || !parse_real(share, &value) || value == 0 || value == 1)
        return 0;
    double half = 0.005;
    for (; digits > 2; digits--)
        half /= 10;
    return half;
}

/* Whether a label reads as a share, as 0.9, 90%, 1/3 and p=0.9 do. */
static bool is_a_share(const char *label)
{
    label = strpbrk(label, "=:") ? strpbrk(label, "=:") + 1 : label;
    return strpbrk(label, "0123456789") && !label[strspn(label, "0123456789.,%/ ()e-")];
}

/* An edge without a probability may have its share in an attribute that is only drawn. */
static bool warn_of_drawn_share(const struct dot_graph *dot, const struct dot_edge *edge,
                                struct text *text)
{
    static const char *const NAMES[] = {"weight", "label", "xlabel", "taillabel", "headlabel"};
    if (dot_value(edge->attributes, "probability"))
        return false;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        const char *value = dot_value(edge->attributes, NAMES[i]);
        if (value && is_a_share(value)) {
            text_warn(text, 0,
                      "%s=%.20s on the edge from vertex '%s' to '%s' only changes the drawing; a "
                      "share of the jobs is written as probability",
                      NAMES[i], value, dot->vertices[edge->from].name,
                      dot->vertices[edge->to].name);
            return true;
        }
    }
    return false;
}

/* Edges without a probability share what the others leave. Shares that rounding has taken above 1
 * are scaled down. */
static void read_routes(struct stations *network, const struct dot_vertex *vertex,
                        struct text *text)
{
    struct route *routes = network->routes + vertex->first_edge;
    double given = 0, rounding = ROUNDING;
    unsigned sharing = 0;
    for (uint32_t i = 0; i < vertex->edge_count; i++) {
        routes[i].threshold = read_route(network, vertex->first_edge + i, text);
        if (isnan(routes[i].threshold)) {
            sharing++;
            continue;
        }
        given += routes[i].threshold;
        rounding += rounding_of(
            dot_value(network->dot.edges[vertex->first_edge + i].attributes, "probability"));
    }
    if (given > 1 + rounding)
        text_refuse(text, "vertex '%s': the probability on its edges adds up to %.10g, above 1",
                    vertex->name, given);
    if (!sharing && given < 1 - ROUNDING && given >= 1 - rounding &&
        text->warnings.count < MOST_WARNINGS)
        text_warn(text, 0,
                  "vertex '%s': the probability on its edges adds up to %.10g, so some jobs leave "
                  "the network there; an edge without a probability would take the rest",
                  vertex->name, given);
    if (given > 1 + ROUNDING) {
        for (uint32_t i = 0; i < vertex->edge_count; i++)
            routes[i].threshold /= given;
        given = 1;
    }
    double sum = 0;
    for (uint32_t i = 0; i < vertex->edge_count; i++) {
        sum += isnan(routes[i].threshold) ? (1 - given) / sharing : routes[i].threshold;
        routes[i].threshold = sum < 1 - ROUNDING ? sum : 1;
    }
    if (sum < 1 - ROUNDING)
        network->is_closed = false;
}

int stations_parse(struct stations *network, struct text *text)
{
    if (dot_parse(&network->dot, text) != PRN_OK)
        return text->error->status;
    network->stations = calloc(network->dot.vertex_count, sizeof *network->stations);
    network->routes = calloc(network->dot.edge_count + 1, sizeof *network->routes);
    if (!network->stations || !network->routes)
        return text_out_of_memory(text);
    network->is_closed = true;
    bool has_work = false;
    for (uint32_t i = 0; i < network->dot.vertex_count && !text->error->status; i++) {
        read_station(network, i, text);
        read_routes(network, &network->dot.vertices[i], text);
        has_work |= network->stations[i].arrival_rate > 0 || network->stations[i].jobs > 0;
    }
    for (uint32_t i = 0; i < network->dot.edge_count; i++)
        if (warn_of_drawn_share(&network->dot, &network->dot.edges[i], text))
            break;
    if (!has_work)
        text_refuse(text, "no vertex has an arrival_rate or jobs, so nothing would happen");
    return text->error->status;
}

void stations_free(struct stations *network)
{
    dot_free(&network->dot);
    free(network->stations);
    free(network->routes);
}
