#include "cli/common/statistics.h"

#include "cli/common/figures.h"
#include "report/page.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 200, MOST_CHARTED = 8 };

void tabulate_statistics(struct table *table, const json_t *run, size_t most)
{
    static const char *const COLUMNS[][2] = {
        {"deviation", "deviation"}, {"min", "min"}, {"median", "quantiles.p50"},
        {"95%", "quantiles.p95"},   {"max", "max"}, {"count", "count"},
    };
    table_column(table, "", false);
    table_column(table, "mean", true);
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
        table_column(table, COLUMNS[i][0], true);
    json_t *statistics = json_object_get(run, "statistics"), *statistic;
    const char *name;
    json_object_foreach(statistics, name, statistic) {
        bool is_cut = table_rows(table) == most;
        table_cell(table,
                   is_cut
                       ? phrase("and %zu more in --json", json_object_size(statistics) - most).text
                       : name);
        table_cell(
            table,
            is_cut ? ""
                   : with_margin(figure(statistic, "mean"), figure(statistic, "mean_ci95")).text);
        for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
            table_cell(table,
                       is_cut ? "" : quantity(figure(statistic, COLUMNS[i][1]), UNIT_NUMBER).text);
        if (is_cut)
            break;
    }
}

static double number_at(const json_t *array, size_t index)
{
    const json_t *value = json_array_get(array, index);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

/* As an outline, which goes up and down at each edge. */
static void chart_histogram(FILE *page, const char *name, const json_t *statistic, bool is_wide)
{
    const json_t *histogram = json_object_get(statistic, "histogram");
    const json_t *edges = json_object_get(histogram, "edges"),
                 *shares = json_object_get(histogram, "shares");
    size_t points = 2 * json_array_size(edges);
    double *x = points ? calloc(2 * points, sizeof *x) : NULL;
    if (!x)
        return;
    double *y = x + points;
    for (size_t i = 0; i < points; i++) {
        x[i] = number_at(edges, i / 2);
        y[i] = i == 0 || i + 1 == points ? 0 : number_at(shares, (i - 1) / 2);
    }
    bool is_level = strcmp(figure_text(statistic, "kind"), "level") == 0;
    struct series series = {.count = points, .x = x, .y = y};
    page_lines(
        page, (struct card){phrase("Histogram of %s", name).text, .wide = is_wide},
        &(struct line_chart){{name, UNIT_NUMBER},
                             {is_level ? "share of the time" : "share of the samples", UNIT_SHARE},
                             &series,
                             1});
    free(x);
}

static void chart_series(FILE *page, const char *name, const json_t *run)
{
    const json_t *times = json_object_get(json_object_get(run, "series"), "time");
    const json_t *means =
        json_object_get(json_object_get(json_object_get(run, "series"), "means"), name);
    size_t points = json_array_size(means);
    double *x = points ? calloc(2 * points, sizeof *x) : NULL;
    if (!x)
        return;
    double *y = x + points;
    for (size_t i = 0; i < points; i++) {
        x[i] = number_at(times, i);
        y[i] = number_at(means, i);
    }
    double mean = figure(json_object_get(json_object_get(run, "statistics"), name), "mean");
    struct series series[] = {
        {"in each step", points, x, y},
        {"after the warm-up", 2, (double[]){fmax(figure(run, "warm_up"), 0), x[points - 1]},
         (double[]){mean, mean}, .stroke = STROKE_REFERENCE},
    };
    page_lines(page, (struct card){phrase("Mean of %s over time", name).text},
               &(struct line_chart){{"virtual time", UNIT_NUMBER}, {name, UNIT_NUMBER}, series, 2});
    free(x);
}

void show_statistics(FILE *page, const json_t *run)
{
    struct table table = {0};
    tabulate_statistics(&table, run, MOST_ROWS);
    struct phrase caption = phrase("All before time %.15g is left out.", figure(run, "warm_up"));
    page_table(
        page,
        (struct card){"Statistics", figure(run, "warm_up") > 0 ? caption.text : NULL, .wide = true},
        &table);
    table_free(&table);
    size_t charted = 0;
    const char *name;
    json_t *statistic;
    json_object_foreach(json_object_get(run, "statistics"), name, statistic) {
        if (charted++ == MOST_CHARTED)
            break;
        chart_histogram(page, name, statistic, !json_object_get(run, "series"));
        chart_series(page, name, run);
    }
}
