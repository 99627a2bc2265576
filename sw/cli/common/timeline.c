#include "cli/common/timeline.h"

#include "cli/common/figures.h"
#include "report/page.h"

#include <math.h>
#include <stdlib.h>

/* These bound the size of the page, whatever the run. */
enum { MOST_CURVES = 24, MOST_COLOURED = 8, MOST_POINTS = 256 };

struct curve {
    struct phrase name;
    double x[MOST_POINTS], y[MOST_POINTS];
};

struct timeline {
    FILE *page;
    const json_t *nodes;
    struct axis time;
    size_t count;
    struct curve curves[MOST_CURVES + 1]; /* with room for GVT */
    struct series series[MOST_CURVES + 1];
};

/* The index-th of `picks` indices, spread evenly from the first of `count` to the last. */
static size_t pick(size_t index, size_t picks, size_t count)
{
    return picks > 1 ? index * (count - 1) / (picks - 1) : 0;
}

static double sample(const json_t *node, const char *key, size_t index)
{
    const json_t *value = json_array_get(json_object_get(node, key), index);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

/* Adds a curve of `key`, less `baseline` unless that is NULL. */
static struct series *add_curve(struct timeline *timeline, size_t node_index, const char *key,
                                const char *baseline)
{
    const json_t *node = json_array_get(timeline->nodes, node_index);
    size_t samples = json_array_size(json_object_get(node, "seconds"));
    size_t points = samples < MOST_POINTS ? samples : MOST_POINTS;
    struct curve *curve = &timeline->curves[timeline->count];
    for (size_t i = 0; i < points; i++) {
        size_t index = pick(i, points, samples);
        curve->x[i] = sample(node, "seconds", index);
        curve->y[i] = sample(node, key, index) - (baseline ? sample(node, baseline, index) : 0);
    }
    curve->name = phrase("node %zu", node_index);
    struct series *series = &timeline->series[timeline->count++];
    *series =
        (struct series){.name = curve->name.text, .count = points, .x = curve->x, .y = curve->y};
    return series;
}

static void add_nodes(struct timeline *timeline, const char *key, const char *baseline)
{
    size_t nodes = json_array_size(timeline->nodes);
    size_t shown = nodes < MOST_CURVES ? nodes : MOST_CURVES;
    for (size_t i = 0; i < shown; i++) {
        struct series *series = add_curve(timeline, pick(i, shown, nodes), key, baseline);
        if (nodes > MOST_COLOURED) {
            series->stroke = STROKE_FAINT;
            series->name = i ? NULL : series->name;
            timeline->curves[i].name = phrase("%zu of %zu nodes", shown, nodes);
        }
    }
}

static void draw(struct timeline *timeline, struct card card, struct axis y)
{
    struct line_chart chart = {timeline->time, y, timeline->series, timeline->count};
    page_lines(timeline->page, card, &chart);
    timeline->count = 0;
}

/* Turns the curves of a running count into its rate. */
static void differentiate(struct timeline *timeline)
{
    enum { SPAN = 4 }; /* points, over which the rate is taken */
    for (size_t i = 0; i < timeline->count; i++) {
        struct curve *curve = &timeline->curves[i];
        for (size_t to = timeline->series[i].count; to-- > 0;) {
            size_t from = to > SPAN ? to - SPAN : 0;
            double seconds = curve->x[to] - curve->x[from];
            curve->y[to] = seconds > 0 ? (curve->y[to] - curve->y[from]) / seconds : NAN;
        }
    }
}

/* A step at each move, in the sum of `key` so far or in its last value. */
static void add_steps(struct timeline *timeline, const json_t *moves, const char *key, bool summed)
{
    struct curve *curve = &timeline->curves[timeline->count];
    size_t count = json_array_size(moves);
    size_t steps = count < MOST_POINTS / 2 ? count : MOST_POINTS / 2;
    double value = summed ? 0 : (double)json_array_size(timeline->nodes);
    for (size_t step = 0, next = 0; step < steps; step++) {
        curve->y[2 * step] = value;
        for (; next <= pick(step, steps, count); next++)
            value = (summed ? value : 0) + figure(json_array_get(moves, next), key);
        curve->x[2 * step] = curve->x[2 * step + 1] =
            figure(json_array_get(moves, next - 1), "seconds");
        curve->y[2 * step + 1] = value;
    }
    timeline->series[timeline->count++] =
        (struct series){.count = 2 * steps, .x = curve->x, .y = curve->y};
}

static void draw_balance(struct timeline *timeline, const json_t *moves)
{
    add_nodes(timeline, "committed", NULL);
    differentiate(timeline);
    draw(timeline,
         (struct card){"Load on each node",
                       "Events committed a second. Curves that lie together are in balance."},
         (struct axis){"events a second", UNIT_SCALED});
    if (!json_array_size(moves))
        return;

    add_steps(timeline, moves, "lps", true);
    draw(timeline,
         (struct card){"LPs moved", "So far. Each step is a cut at which LPs changed nodes."},
         (struct axis){"LPs", UNIT_SCALED});
    add_steps(timeline, moves, "active_nodes", false);
    draw(timeline,
         (struct card){"Active nodes",
                       "Those that have LPs. A short dip or peak is a trial of another number."},
         (struct axis){"nodes", UNIT_SCALED});
}

static void draw_all(struct timeline *timeline)
{
    add_nodes(timeline, "clock", NULL);
    struct series *gvt = add_curve(timeline, 0, "gvt", NULL);
    gvt->name = "GVT";
    gvt->stroke = STROKE_REFERENCE;
    draw(timeline,
         (struct card){"Clocks against GVT",
                       "Everything before GVT is final. A late message sets a clock back."},
         (struct axis){"virtual time", UNIT_SCALED});

    add_nodes(timeline, "clock", "gvt");
    draw(timeline,
         (struct card){"How far GVT lags each clock",
                       "The span that a node may still have to undo, and must keep in memory."},
         (struct axis){"virtual time", UNIT_SCALED});

    add_nodes(timeline, "rolled_back", NULL);
    draw(timeline,
         (struct card){"Rollbacks", "Events undone so far. A steep stretch is wasted work."},
         (struct axis){"events", UNIT_SCALED});

    add_nodes(timeline, "memory_bytes", NULL);
    draw(timeline, (struct card){"Memory", "Events, states and saved history on each node."},
         (struct axis){NULL, UNIT_BYTES});
}

void chart_timeline(FILE *page, const json_t *run)
{
    const json_t *nodes = json_object_get(json_object_get(run, "trace"), "nodes");
    struct timeline *timeline = json_array_size(nodes) ? calloc(1, sizeof *timeline) : NULL;
    if (!timeline)
        return;
    timeline->page = page;
    timeline->nodes = nodes;
    timeline->time =
        (struct axis){ran_in_simulated_time(run) ? "simulated time" : "wall time", UNIT_SECONDS};
    draw_all(timeline);
    draw_balance(timeline, json_object_get(json_object_get(run, "trace"), "moves"));
    free(timeline);
}
