/* The means of each setting over its seeds, as JSON and as text. */
#include "cli/sweep/sweep.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "support/json.h"
#include "support/student.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SHOWN = 12, MOST_ASKED = 200, RESULTS_IN_A_TABLE = 4 };

static json_t *number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

/* A run that lacks a result, or has no number for it, is left out of its mean. */
static json_t *estimate(const struct sweep *sweep, size_t setting, const char *name, double *values)
{
    size_t count = 0;
    for (size_t run = setting; run < sweep->grid.runs; run += sweep->grid.settings) {
        const json_t *value = json_object_get(json_object_get(sweep->rows[run], "results"), name);
        if (!value && strcmp(name, "events_committed") == 0)
            value = json_object_get(sweep->rows[run], name);
        if (json_is_number(value))
            values[count++] = json_number_value(value);
    }
    return count ? json_pack("{sIsososo}", "count", (json_int_t)count, "mean",
                             number_or_null(mean_of(values, count)), "ci95",
                             number_or_null(margin_of(values, count)), "deviation",
                             number_or_null(deviation_of(values, count)))
                 : NULL;
}

static json_t *describe_setting(const struct sweep *sweep, size_t setting, json_t *numeric,
                                double *values)
{
    json_t *texts = grid_setting(&sweep->grid, setting), *options = json_object(), *value;
    const char *name;
    json_object_foreach(texts, name, value)
        json_object_set_new(options, name, typed_value(value));
    json_decref(texts);

    json_t *results = json_object();
    json_object_foreach(sweep->results, name, value)
        json_object_set_new(results, name, estimate(sweep, setting, name, values));
    json_object_set_new(results, "events_committed",
                        estimate(sweep, setting, "events_committed", values));
    json_object_update(numeric, results);
    json_int_t runs = 0;
    for (size_t run = setting; run < sweep->grid.runs; run += sweep->grid.settings)
        runs += json_object_get(sweep->rows[run], "digest") != NULL;
    return json_pack("{sosIso}", "options", options, "runs", runs, "results", results);
}

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

/* 0 for the model's single results and its statistics' means, 1 for results in groups. */
static int prominence(const char *name)
{
    if (ends_with(name, "_ci95"))
        return -1;
    if (strncmp(name, "statistics.", 11) == 0)
        return ends_with(name, ".mean") ? 0 : -1;
    return strcmp(name, "events_committed") == 0 ? 2 : strchr(name, '.') != NULL;
}

static json_t *choose_by_prominence(json_t *numeric)
{
    json_t *shown = json_array(), *value;
    const char *name;
    for (int rank = 0; rank < 2 || (rank == 2 && !json_array_size(shown)); rank++)
        json_object_foreach(numeric, name, value)
            if (prominence(name) == rank && json_array_size(shown) < MOST_SHOWN)
                json_array_append_new(shown, json_string(name));
    return shown;
}

static json_t *choose_by_patterns(json_t *numeric, const char *patterns)
{
    json_t *shown = json_array(), *value;
    for (size_t length; *patterns; patterns += length + (patterns[length] == ',')) {
        length = strcspn(patterns, ",");
        struct phrase pattern = phrase("%.*s", (int)length, patterns);
        bool is_found = !json_object_size(numeric);
        const char *name;
        json_object_foreach(numeric, name, value) {
            bool matches = strcmp(pattern.text, name) == 0 || fnmatch(pattern.text, name, 0) == 0;
            if (matches && json_array_size(shown) < MOST_ASKED)
                json_array_append_new(shown, json_string(name));
            is_found |= matches;
        }
        if (!is_found)
            complain(PRN_OK, "warning: --show: no run gave a number called %s", pattern.text);
    }
    return shown;
}

json_t *sweep_summary(const struct sweep *sweep)
{
    const struct prn_model *model = sweep->arguments->context;
    const struct grid *grid = &sweep->grid;
    double *values = calloc(json_array_size(grid->seeds), sizeof *values);
    if (!values)
        return NULL;
    json_t *settings = json_array(), *runs = json_array(), *numeric = json_object();
    for (size_t setting = 0; setting < grid->settings; setting++)
        json_array_append_new(settings, describe_setting(sweep, setting, numeric, values));
    free(values);
    for (size_t run = 0; run < grid->runs; run++)
        json_array_append(runs, sweep->rows[run]);

    json_t *common = json_copy(json_object_get(json_array_get(runs, 0), "options")), *value;
    const char *name, *patterns = argument(sweep->arguments, "show");
    json_object_foreach(grid->lists, name, value)
        json_object_del(common, name);
    json_t *shown = choose_by_patterns(numeric, patterns ? patterns : "");
    if (!json_array_size(shown)) {
        json_decref(shown);
        shown = choose_by_prominence(numeric);
    }
    json_decref(numeric);
    return json_pack("{ss so so? sI sI sb so so so}", "version", PRN_VERSION, "model",
                     json_text(model->name ? model->name : "model"), "options", common, "seeds",
                     (json_int_t)json_array_size(grid->seeds), "planned", (json_int_t)grid->runs,
                     "interrupted", sweep->was_interrupted, "shown", shown, "settings", settings,
                     "runs", runs);
}

/* ---- As text ---- */

static bool misses_runs(const json_t *summary)
{
    const json_t *settings = json_object_get(summary, "settings");
    for (size_t i = 0; i < json_array_size(settings); i++)
        if (figure(json_array_get(settings, i), "runs") < figure(summary, "seeds"))
            return true;
    return false;
}

void tabulate_means(struct table *table, const json_t *summary, size_t first, size_t count)
{
    const json_t *settings = json_object_get(summary, "settings"),
                 *shown = json_object_get(summary, "shown");
    size_t end = first + count < json_array_size(shown) ? first + count : json_array_size(shown);
    bool shows_runs = misses_runs(summary);
    const char *name;
    json_t *value;
    json_object_foreach(json_object_get(json_array_get(settings, 0), "options"), name, value)
        table_column(table, name, json_is_number(value));
    if (shows_runs)
        table_column(table, "runs", true);
    for (size_t i = first; i < end; i++)
        table_column(table, json_string_value(json_array_get(shown, i)), true);

    for (size_t row = 0; row < json_array_size(settings); row++) {
        const json_t *setting = json_array_get(settings, row),
                     *results = json_object_get(setting, "results");
        json_object_foreach(json_object_get(setting, "options"), name, value)
            table_cell(table, spell_value(value).text);
        if (shows_runs)
            table_cell(table, quantity(figure(setting, "runs"), UNIT_NUMBER).text);
        for (size_t i = first; i < end; i++) {
            const json_t *result =
                json_object_get(results, json_string_value(json_array_get(shown, i)));
            struct phrase cell = with_margin(figure(result, "mean"), figure(result, "ci95"));
            if (figure(result, "count") < figure(setting, "runs"))
                cell = phrase("%s (of %.0f)", cell.text, figure(result, "count"));
            table_cell(table, cell.text);
        }
    }
}

struct phrase describe_sweep(const json_t *summary)
{
    double settings = (double)json_array_size(json_object_get(summary, "settings")),
           seeds = figure(summary, "seeds");
    return phrase("%s, %s; %s", counted(settings, "setting").text, counted(seeds, "seed").text,
                  seeds > 1 ? "means with their 95% confidence intervals"
                            : "--seed 1..30 would give confidence intervals");
}

void print_sweep(const json_t *summary)
{
    printf("%s: %s\n", figure_text(summary, "model"), describe_sweep(summary).text);
    print_origin(summary);
    for (size_t i = 0; i < json_array_size(json_object_get(summary, "shown"));
         i += RESULTS_IN_A_TABLE) {
        struct table table = {0};
        tabulate_means(&table, summary, i, RESULTS_IN_A_TABLE);
        putchar('\n');
        table_print(&table, stdout, 2);
        table_free(&table);
    }
}
