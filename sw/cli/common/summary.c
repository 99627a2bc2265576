/* What happened in a run and where the time went, for a terminal. */
#include "cli/common/run.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/common/statistics.h"

#include <math.h>

enum { INDENT = 2, BAR_WIDTH = 40, MOST_ITEMS = 24 };

static void print_section(const char *heading, struct table *table)
{
    if (table_rows(table)) {
        putchar('\n');
        if (heading)
            puts(heading);
        table_print(table, stdout, INDENT);
    }
    table_free(table);
}

static void tabulate_time(struct table *table, const json_t *run)
{
    table_column(table, NULL, false);
    table_column(table, NULL, true);
    table_column(table, NULL, false);
    for (size_t i = 0; i < ACTIVITY_COUNT; i++) {
        double share = figure(run, ACTIVITIES[i].path);
        if (!(share > 0))
            continue;
        char bar[BAR_WIDTH + 1] = "";
        for (long filled = 0; filled < lround(BAR_WIDTH * fmin(share, 1)); filled++)
            bar[filled] = '#';
        table_cell(table, ACTIVITIES[i].label);
        table_cell(table, phrase("%.1f%%", 100 * share).text);
        table_cell(table, bar);
    }
}

void print_warnings(const json_t *run)
{
    const json_t *warnings = json_object_get(run, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        complain(PRN_OK, "warning: %s", json_string_value(json_array_get(warnings, i)));
}

void print_summary(const json_t *run)
{
    printf("%s: %s\n%s\n", figure_text(run, "model"), describe_workload(run).text,
           describe_machine(run).text);

    struct table table = {0};
    tabulate_figures(&table, run);
    print_section(NULL, &table);
    tabulate_time(&table, run);
    print_section("Where the time went", &table);
    if (advice(run))
        print_wrapped(advice(run), printf("%*s", INDENT, ""), INDENT);

    tabulate_results(&table, run);
    print_section("Results", &table);
    const char *name;
    json_t *group;
    json_object_foreach(json_object_get(run, "results"), name, group) {
        tabulate_group(&table, name, group, MOST_ITEMS);
        print_section(NULL, &table);
    }
    tabulate_statistics(&table, run, MOST_ITEMS);
    print_section("Statistics", &table);
    putchar('\n');
    print_origin(run);
}
