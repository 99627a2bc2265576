/* The page of a comparison. */
#include "cli/compare/comparison.h"

#include "cli/common/figures.h"
#include "report/page.h"

#include <math.h>
#include <string.h>

enum { MOST_BARS = 24, MOST_CURVES = 16, MOST_POINTS = 32 };

/* The fastest runs, which are those that the bar charts show. */
struct leaders {
    FILE *page;
    const json_t *runs;
    size_t count;
    struct phrase names[MOST_BARS];
    const char *labels[MOST_BARS];
};

/* "timewarp, 4 nodes" */
static struct phrase name_run(const json_t *run, bool with_nodes)
{
    struct phrase words = {""};
    const char *name;
    json_t *value;
    json_object_foreach(json_object_get(run, "options"), name, value) {
        const char *comma = *words.text ? ", " : "";
        if (strcmp(name, "nodes") != 0)
            words = phrase("%s%s%s", words.text, comma, json_string_value(value));
        else if (with_nodes && !is_sequential(run))
            words = phrase("%s%s%s", words.text, comma, counted(figure(run, "nodes"), "node").text);
    }
    return words;
}

static void chart_figure(const struct leaders *leaders, struct card card, const char *path,
                         struct axis axis)
{
    double values[MOST_BARS], most = 0;
    for (size_t i = 0; i < leaders->count; i++) {
        values[i] = figure(json_array_get(leaders->runs, i), path);
        most = fmax(most, values[i]);
    }
    struct series series = {.count = leaders->count, .y = values};
    if (most > 0)
        page_bars(leaders->page, card,
                  &(struct bar_chart){axis, leaders->labels, leaders->count, &series, 1});
}

static void chart_activities(const struct leaders *leaders)
{
    double shares[ACTIVITY_COUNT][MOST_BARS];
    struct series series[ACTIVITY_COUNT];
    for (size_t activity = 0; activity < ACTIVITY_COUNT; activity++) {
        for (size_t i = 0; i < leaders->count; i++)
            shares[activity][i] =
                figure(json_array_get(leaders->runs, i), ACTIVITIES[activity].path);
        series[activity] =
            (struct series){ACTIVITIES[activity].label, leaders->count, .y = shares[activity]};
    }
    page_bars(leaders->page, (struct card){"Where the time went"},
              &(struct bar_chart){{NULL, UNIT_SHARE},
                                  leaders->labels,
                                  leaders->count,
                                  series,
                                  ACTIVITY_COUNT,
                                  .stacked = true});
}

static void chart_leaders(FILE *page, const json_t *comparison)
{
    struct leaders leaders = {page, json_object_get(comparison, "runs")};
    for (; leaders.count < MOST_BARS && leaders.count < json_array_size(leaders.runs);
         leaders.count++) {
        leaders.names[leaders.count] = name_run(json_array_get(leaders.runs, leaders.count), true);
        leaders.labels[leaders.count] = leaders.names[leaders.count].text;
    }
    struct phrase measure = describe_measure(comparison);
    chart_figure(&leaders, (struct card){"Time", .wide = true},
                 figure_text(comparison, "ranked_by"), (struct axis){measure.text, UNIT_SECONDS});
    chart_activities(&leaders);
    chart_figure(&leaders, (struct card){"Events rolled back"}, "events_rolled_back",
                 (struct axis){NULL, UNIT_SCALED});
    chart_figure(&leaders, (struct card){"Messages"}, "messages", (struct axis){NULL, UNIT_SCALED});
    chart_figure(&leaders, (struct card){"Control messages"}, "control_messages",
                 (struct axis){NULL, UNIT_SCALED});
    chart_figure(&leaders, (struct card){"Rounds"}, "rounds", (struct axis){NULL, UNIT_SCALED});
    chart_figure(&leaders, (struct card){"Peak memory"}, "peak_memory_bytes",
                 (struct axis){NULL, UNIT_BYTES});
}

/* The runs that differ only in their number of nodes, from the fewest up. */
struct curve {
    struct phrase name;
    size_t count;
    double nodes[MOST_POINTS], speedup[MOST_POINTS];
};

static void extend_curve(struct curve *curve, const json_t *run)
{
    size_t place = curve->count++;
    for (; place && curve->nodes[place - 1] > figure(run, "nodes"); place--) {
        curve->nodes[place] = curve->nodes[place - 1];
        curve->speedup[place] = curve->speedup[place - 1];
    }
    curve->nodes[place] = figure(run, "nodes");
    curve->speedup[place] = figure(run, "speedup");
}

static void chart_scaling(FILE *page, const json_t *runs)
{
    struct curve curves[MOST_CURVES] = {0};
    struct series series[MOST_CURVES];
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        struct phrase name = name_run(run, false);
        size_t at = 0;
        while (at < count && strcmp(curves[at].name.text, name.text) != 0)
            at++;
        if (at == MOST_CURVES || curves[at].count == MOST_POINTS || is_sequential(run))
            continue;
        count += at == count;
        struct curve *curve = &curves[at];
        curve->name = name;
        extend_curve(curve, run);
        series[at] = (struct series){curve->name.text, curve->count, curve->nodes, curve->speedup,
                                     .stroke = STROKE_POINTS};
    }
    page_lines(
        page, (struct card){"Speed-up over the sequential run", .wide = true},
        &(struct line_chart){
            {"nodes", UNIT_NUMBER, .logarithmic = true}, {NULL, UNIT_FACTOR}, series, count});
}

void write_comparison_page(FILE *page, const void *subject)
{
    const json_t *comparison = subject, *runs = json_object_get(comparison, "runs");
    page_begin(
        page,
        phrase("%s: %zu runs compared", figure_text(comparison, "model"), json_array_size(runs))
            .text,
        describe_workload(json_object_get(comparison, "reference")).text);
    page_callout(page, describe_choice(comparison).text);
    if (json_object_get(json_object_get(json_array_get(runs, 0), "options"), "nodes"))
        chart_scaling(page, runs);

    struct table table = {0};
    tabulate_ranking(&table, comparison);
    page_table(
        page,
        (struct card){phrase("Ranked by %s", describe_measure(comparison).text).text, .wide = true},
        &table);
    table_free(&table);
    tabulate_failures(&table, comparison);
    page_table(page, (struct card){"Could not run", .wide = true}, &table);
    table_free(&table);
    chart_leaders(page, comparison);
    show_origin(page, comparison);
}
