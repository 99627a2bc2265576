/* A comparison as text and as CSV. */
#include "cli/compare/comparison.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"

#include <string.h>

static const struct {
    const char *title, *path;
    enum unit unit;
} RANKING[] = {
    {"speed-up", "speedup", UNIT_FACTOR},  {"rolled back", "events_rolled_back", UNIT_SCALED},
    {"messages", "messages", UNIT_SCALED}, {"control", "control_messages", UNIT_SCALED},
    {"rounds", "rounds", UNIT_SCALED},     {"memory", "peak_memory_bytes", UNIT_BYTES},
};

/* The columns of the CSV, which are keys of a run or of a failure. */
static const char *const CSV_SETTINGS[] = {"protocol", "fabric",  "nodes",    "ack",
                                           "reduce",   "profile", "partition"};
static const char *const CSV_NUMBERS[] = {
    "wall_seconds",       "simulated_seconds", "speedup",  "events_committed",
    "events_rolled_back", "rollbacks",         "messages", "antimessages",
    "control_messages",   "null_messages",     "rounds",   "peak_memory_bytes"};
static const char *const CSV_VERDICTS[] = {"digest", "digest_matches", "reason", "results_match",
                                           "version"};

static const char *describe_digest(const json_t *run)
{
    if (is_wrong(run))
        return "WRONG";
    return json_is_true(json_object_get(run, "digest_matches")) ? "same" : "approximate";
}

/* The sequential run has one node, whatever it was offered. */
static const char *option_shown(const json_t *run, const char *name)
{
    if (strcmp(name, "nodes") == 0 && is_sequential(run))
        return "1";
    return figure_text(json_object_get(run, "options"), name);
}

void tabulate_ranking(struct table *table, const json_t *comparison)
{
    const json_t *runs = json_object_get(comparison, "runs");
    json_t *variables = json_object_get(json_array_get(runs, 0), "options"), *value;
    const char *name;
    table_column(table, "", true);
    json_object_foreach(variables, name, value)
        table_column(table, name, strcmp(name, "nodes") == 0);
    table_column(table, "time", true);
    for (size_t i = 0; i < COUNT_OF(RANKING); i++)
        table_column(table, RANKING[i].title, true);
    table_column(table, "digest", false);

    for (size_t rank = 0; rank < json_array_size(runs); rank++) {
        const json_t *run = json_array_get(runs, rank);
        table_cell(table, phrase("%zu", rank + 1).text);
        json_object_foreach(variables, name, value)
            table_cell(table, option_shown(run, name));
        table_cell(table,
                   quantity(figure(run, figure_text(comparison, "ranked_by")), UNIT_SECONDS).text);
        for (size_t i = 0; i < COUNT_OF(RANKING); i++)
            table_cell(table, quantity(figure(run, RANKING[i].path), RANKING[i].unit).text);
        table_cell(table, describe_digest(run));
    }
}

void tabulate_failures(struct table *table, const json_t *comparison)
{
    const json_t *failures = json_object_get(comparison, "not_run");
    table_column(table, NULL, false);
    table_column(table, NULL, false);
    for (size_t i = 0; i < json_array_size(failures); i++) {
        const json_t *failure = json_array_get(failures, i);
        table_cell(table, spell_options(json_object_get(failure, "options")).text);
        table_cell(table, figure_text(failure, "reason"));
    }
}

/* Runs in a row that have one reason are listed above it together. */
static void print_failures(const struct table *failures)
{
    size_t rows = table_rows(failures);
    if (rows)
        puts("\nCould not run:");
    for (size_t line = 1; line <= rows; line++) {
        const char *reason = table_text(failures, line, 1);
        printf("  %s\n", table_text(failures, line, 0));
        if (line == rows || strcmp(reason, table_text(failures, line + 1, 1)) != 0)
            print_wrapped(reason, printf("      "), 6);
    }
}

void print_comparison(const json_t *comparison)
{
    printf("%s: %s, ranked by %s\n\n", figure_text(comparison, "model"),
           describe_workload(json_object_get(comparison, "reference")).text,
           describe_measure(comparison).text);
    struct table table = {0};
    tabulate_ranking(&table, comparison);
    table_print(&table, stdout, 0);
    table_free(&table);

    tabulate_failures(&table, comparison);
    print_failures(&table);
    table_free(&table);
    putchar('\n');
    print_origin(comparison);
    printf("%s\n", describe_choice(comparison).text);
}

static void csv_cell(struct table *table, const json_t *value)
{
    if (json_is_string(value))
        table_cell(table, json_string_value(value));
    else if (json_is_number(value))
        table_cell(table, phrase("%.15g", json_number_value(value)).text);
    else
        table_cell(table, !json_is_boolean(value) ? "" : json_is_true(value) ? "true" : "false");
}

static void csv_rows(struct table *table, const json_t *runs)
{
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i), *options = json_object_get(run, "options");
        for (const struct column *column = table->columns; column < table->columns + table->width;
             column++) {
            const json_t *value = json_object_get(run, column->title);
            csv_cell(table, value ? value : json_object_get(options, column->title));
        }
    }
}

void print_comparison_csv(const json_t *comparison)
{
    const json_t *runs = json_object_get(comparison, "runs");
    struct table table = {0};
    for (size_t i = 0; i < COUNT_OF(CSV_SETTINGS); i++)
        table_column(&table, CSV_SETTINGS[i], false);
    const char *name;
    json_t *value;
    json_object_foreach(json_object_get(json_array_get(runs, 0), "options"), name, value)
        if (!table_has_column(&table, name))
            table_column(&table, name, false);
    for (size_t i = 0; i < COUNT_OF(CSV_NUMBERS); i++)
        table_column(&table, CSV_NUMBERS[i], true);
    for (size_t i = 0; i < COUNT_OF(CSV_VERDICTS); i++)
        table_column(&table, CSV_VERDICTS[i], false);

    csv_rows(&table, runs);
    csv_rows(&table, json_object_get(comparison, "not_run"));
    table_print_csv(&table, stdout);
    table_free(&table);
}
