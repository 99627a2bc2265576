/* The page of one run. */
#include "cli/common/run.h"

#include "cli/common/figures.h"
#include "cli/common/statistics.h"
#include "cli/common/timeline.h"
#include "report/page.h"

#include <math.h>

enum { MOST_BARS = 12, MOST_CELLS = 32, MOST_ITEMS = 200 };

static void show_tiles(FILE *page, const json_t *run)
{
    bool simulated = ran_in_simulated_time(run);
    double seconds = figure(run, simulated ? "simulated_seconds" : "wall_seconds");
    double events = figure(run, "events_committed"), lag = figure(run, "gvt_lag_ns.mean");
    struct tile tiles[] = {
        {"Events committed", quantity(events, UNIT_NUMBER),
         phrase("%s a second", quantity(events / seconds, UNIT_SCALED).text)},
        {simulated ? "Simulated time" : "Wall time", quantity(seconds, UNIT_SECONDS),
         phrase("%s messages", quantity(figure(run, "messages"), UNIT_NUMBER).text)},
        {"Work undone", quantity(share_undone(run), UNIT_SHARE),
         phrase("%s events", quantity(figure(run, "events_rolled_back"), UNIT_NUMBER).text)},
        {"Peak memory", quantity(figure(run, "peak_memory_bytes"), UNIT_BYTES), {"on all nodes"}},
        {"Mean GVT lag", quantity(lag, UNIT_NANOSECONDS),
         phrase("at most %s", quantity(figure(run, "gvt_lag_ns.max"), UNIT_NANOSECONDS).text)},
    };
    page_tiles(page, tiles, COUNT_OF(tiles) - (isnan(lag) ? 1 : 0));
}

static void chart_time(FILE *page, const json_t *run)
{
    const char *labels[ACTIVITY_COUNT];
    double shares[ACTIVITY_COUNT];
    for (size_t i = 0; i < ACTIVITY_COUNT; i++) {
        labels[i] = ACTIVITIES[i].label;
        shares[i] = figure(run, ACTIVITIES[i].path);
    }
    struct series series = {.count = ACTIVITY_COUNT, .y = shares};
    page_bars(page, (struct card){"Where the time went", advice(run)},
              &(struct bar_chart){
                  {"share of the nodes' time", UNIT_SHARE}, labels, ACTIVITY_COUNT, &series, 1});
}

static void chart_network(FILE *page, const json_t *run)
{
    const char *labels[] = {"GVT lag", "Acknowledgment"};
    double means[] = {figure(run, "gvt_lag_ns.mean"), figure(run, "ack_ns.mean")};
    double maxima[] = {figure(run, "gvt_lag_ns.max"), figure(run, "ack_ns.max")};
    struct series series[] = {{"mean", 2, .y = means}, {"longest", 2, .y = maxima}};
    struct card card = {"Delays through the reduction network",
                        "GVT lag runs from the true GVT reaching a value to a host's reading it.",
                        .wide = true};
    if (means[0] > 0)
        page_bars(page, card,
                  &(struct bar_chart){{"simulated time", UNIT_NANOSECONDS}, labels, 2, series, 2});
}

/* How many nodes must share a row for all to fit in `most` rows. */
static size_t nodes_a_row(size_t nodes, size_t most)
{
    return (nodes + most - 1) / most;
}

static void chart_load(FILE *page, const json_t *run)
{
    const json_t *nodes = json_object_get(run, "per_node");
    size_t count = json_array_size(nodes), span = nodes_a_row(count, MOST_BARS), rows = 0;
    struct phrase names[MOST_BARS];
    const char *labels[MOST_BARS];
    double committed[MOST_BARS] = {0}, undone[MOST_BARS] = {0};
    for (size_t node = 0; node < count; node++) {
        size_t row = node / span;
        committed[row] += figure(json_array_get(nodes, node), "events_committed");
        undone[row] += figure(json_array_get(nodes, node), "events_rolled_back");
        names[row] =
            node % span ? phrase("nodes %zu-%zu", row * span, node) : phrase("node %zu", node);
        labels[row] = names[row].text;
        rows = row + 1;
    }
    struct series series[] = {{"committed", rows, .y = committed},
                              {"rolled back", rows, .y = undone}};
    page_bars(
        page, (struct card){"Work on each node"},
        &(struct bar_chart){{"events", UNIT_SCALED}, labels, rows, series, 2, .stacked = true});
}

static void chart_traffic(FILE *page, const json_t *run)
{
    const json_t *traffic = json_object_get(json_object_get(run, "trace"), "traffic");
    size_t nodes = json_array_size(json_object_get(run, "per_node"));
    if (!traffic || nodes < 2)
        return;
    size_t span = nodes_a_row(nodes, MOST_CELLS), size = (nodes - 1) / span + 1;
    double counts[MOST_CELLS * MOST_CELLS] = {0};
    for (size_t i = 0; i < json_array_size(traffic); i++) {
        const json_t *link = json_array_get(traffic, i);
        size_t from = (size_t)json_number_value(json_array_get(link, 0));
        size_t to = (size_t)json_number_value(json_array_get(link, 1));
        counts[from / span * size + to / span] += json_number_value(json_array_get(link, 2));
    }
    page_heat_map(
        page, (struct card){"Traffic between nodes", "Messages sent. A good partition leaves few."},
        &(struct heat_map){"from node", "to node", size, span, counts, UNIT_SCALED});
}

static void chart_busiest(FILE *page, const json_t *run)
{
    const json_t *lps = json_object_get(json_object_get(run, "trace"), "busiest_lps");
    size_t rows = json_array_size(lps) < MOST_BARS ? json_array_size(lps) : MOST_BARS;
    const char *labels[MOST_BARS];
    double events[MOST_BARS];
    for (size_t row = 0; row < rows; row++) {
        labels[row] = figure_text(json_array_get(lps, row), "name");
        events[row] = figure(json_array_get(lps, row), "events");
    }
    struct series series = {.count = rows, .y = events};
    if (rows)
        page_bars(page, (struct card){"The busiest LPs"},
                  &(struct bar_chart){{"events committed", UNIT_SCALED}, labels, rows, &series, 1});
}

static void show_table(FILE *page, struct card card, struct table *table)
{
    page_table(page, card, table);
    table_free(table);
}

static void show_tables(FILE *page, const json_t *run)
{
    struct table table = {0};
    tabulate_figures(&table, run);
    show_table(page, (struct card){"Figures"}, &table);
    tabulate_results(&table, run);
    show_table(page, (struct card){"Results"}, &table);
    const char *name;
    json_t *group;
    json_object_foreach(json_object_get(run, "results"), name, group) {
        tabulate_group(&table, name, group, MOST_ITEMS);
        show_table(page, (struct card){name, .wide = true}, &table);
    }
}

void write_run_page(FILE *page, const void *subject)
{
    const json_t *run = subject, *warnings = json_object_get(run, "warnings");
    page_begin(page, phrase("%s: %s", figure_text(run, "model"), describe_machine(run).text).text,
               describe_workload(run).text);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        page_callout(page, json_string_value(json_array_get(warnings, i)));
    show_tiles(page, run);
    show_statistics(page, run);
    chart_timeline(page, run);
    chart_traffic(page, run);
    chart_busiest(page, run);
    chart_load(page, run);
    chart_time(page, run);
    chart_network(page, run);
    show_tables(page, run);
    show_origin(page, run);
}
