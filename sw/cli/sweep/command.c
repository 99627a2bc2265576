#include "cli/sweep/sweep.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/common/ranks.h"
#include "cli/common/reporting.h"
#include "cli/sweep/sheet.h"
#include "fabrics/patience.h"
#include "support/launcher.h"
#include "support/parse.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 512 };

static const struct prn_option OWN_OPTIONS[] = {
    {"jobs", "N", NULL, "how many runs at a time; by default, as many as keep the CPUs busy"},
    {"show", "NAMES", NULL,
     "the results for the table and the charts, such as wait,'*.utilization'"},
    {"json", NULL, NULL, "print one JSON object, with the means and every run"},
    {"csv", NULL, NULL, "print a row for each run, as it ends"},
    {"report", PRN_OUTPUT("FILE"), NULL, "write an HTML page with a chart of each result"},
    {0},
};

const char SWEEP_ABOUT[] =
    "Runs a model with every combination of some options, and gives each result's mean over the "
    "seeds, with its 95% confidence interval. Any option takes a list such as 1,2,4, or a range "
    "such as 1..30 or 0.5..0.9:0.1. Runs are spread over the CPUs, and each is sequential unless "
    "--protocol or --nodes is given.";

struct usage sweep_usage(const struct prn_model *model, const char *command)
{
    struct usage usage =
        simulation_usage(model, command, (struct option_group){"Sweep", OWN_OPTIONS});
    usage.about = SWEEP_ABOUT;
    return usage;
}

static bool is_given(const struct grid *grid, const char *name)
{
    return json_object_get(grid->fixed, name) || json_object_get(grid->lists, name);
}

/* The CPUs that a run with these options keeps busy. A board serves one run at a time. */
static size_t cpus_of(json_t *options)
{
    uint64_t nodes;
    if (json_object_get(options, "device") || json_object_get(options, "board") ||
        json_object_get(options, "bus"))
        return usable_cpus();
    if (is_simulated(options) || strcmp(figure_text(options, "protocol"), "sequential") == 0)
        return 1;
    return parse_integer(figure_text(options, "nodes"), &nodes) && nodes ? nodes : usable_cpus();
}

static int count_jobs(const struct sweep *sweep, size_t *jobs)
{
    const struct arguments *arguments = sweep->arguments;
    size_t widest = 1;
    bool needs_ranks = launcher_find().only_for_mpi && launcher_find().ranks > 1;
    for (size_t setting = 0; setting < sweep->grid.settings; setting++) {
        json_t *options = grid_options(&sweep->grid, setting);
        size_t cpus = cpus_of(options);
        widest = cpus > widest ? cpus : widest;
        needs_ranks |= is_distributed(options);
        json_decref(options);
    }
    if (needs_ranks)
        return wrong_call(arguments->usage,
                          "a sweep starts its own processes on one machine, so it runs without "
                          "MPI; give each machine some of the seeds");
    uint64_t count = usable_cpus() > widest ? usable_cpus() / widest : 1;
    const char *asked = argument(arguments, "jobs");
    if (asked && !(parse_integer(asked, &count) && count >= 1 && count <= MOST_JOBS))
        return wrong_call(arguments->usage, "--jobs must be from 1 to %d, not '%s'", MOST_JOBS,
                          asked);
    *jobs = count < MOST_JOBS ? count : MOST_JOBS;
    return PRN_OK;
}

static bool go_on(void *context)
{
    (void)context;
    return true;
}

static int run_all(struct sweep *sweep, size_t jobs)
{
    if (!argument(sweep->arguments, "csv"))
        return sweep_run(sweep, jobs, go_on, NULL);
    struct sheet sheet;
    if (!sheet_begin(&sheet, sweep))
        return complain(PRN_FAILED, "out of memory");
    int status = sweep_run(sweep, jobs, sheet_update, &sheet);
    return sheet_end(&sheet) ? status : PRN_FAILED;
}

static int present(const struct sweep *sweep)
{
    const struct arguments *arguments = sweep->arguments;
    json_t *summary = sweep_summary(sweep);
    if (!summary)
        return complain(PRN_FAILED, "out of memory");
    if (argument(arguments, "json"))
        print_json(summary);
    else if (!argument(arguments, "csv"))
        print_sweep(summary);
    int status = save_report(arguments, write_sweep_page, summary);
    json_decref(summary);
    return status;
}

static int conclude(const struct sweep *sweep)
{
    size_t runs = sweep->grid.runs;
    if (sweep->ended < runs)
        return complain(PRN_FAILED, "interrupted after %zu of %zu runs", sweep->ended, runs);
    if (sweep->refused == runs)
        return PRN_INVALID;
    return sweep->failed ? complain(PRN_FAILED, "%zu of %zu runs failed", sweep->failed, runs)
                         : PRN_OK;
}

static int carry_out(struct sweep *sweep, size_t jobs)
{
    sweep->rows = calloc(sweep->grid.runs, sizeof(json_t *));
    if (!sweep->rows || !sweep->results || !sweep->said)
        return complain(PRN_FAILED, "out of memory");
    stops_catch(&sweep->stops);
    int status = run_all(sweep, jobs);
    if (sweep->ended > sweep->failed && present(sweep) != PRN_OK)
        status = PRN_FAILED;
    fflush(stdout);
    while (stops_take(&sweep->stops))
        continue;
    stops_release(&sweep->stops);
    for (size_t run = 0; run < sweep->grid.runs; run++)
        json_decref(sweep->rows[run]);
    return status == PRN_OK ? conclude(sweep) : status;
}

int sweep_model(const struct arguments *arguments)
{
    if (argument(arguments, "json") && argument(arguments, "csv"))
        return wrong_call(arguments->usage, "choose one of --json and --csv");
    struct sweep sweep = {.arguments = arguments, .results = json_object(), .said = json_object()};
    size_t jobs = 1;
    int status = grid_read(&sweep.grid, arguments);
    if (!is_given(&sweep.grid, "protocol") && !is_given(&sweep.grid, "nodes"))
        json_object_set_new(sweep.grid.fixed, "protocol", json_string("sequential"));
    if (status == PRN_OK)
        status = count_jobs(&sweep, &jobs);
    if (status == PRN_OK)
        status = check_report(arguments);
    if (status == PRN_OK)
        status = carry_out(&sweep, jobs);
    grid_free(&sweep.grid);
    free(sweep.rows);
    json_decref(sweep.results);
    json_decref(sweep.said);
    return status;
}
