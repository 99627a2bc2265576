/* prn compare: runs a model in every way that the lists allow, against the sequential run. */
#include "cli/commands.h"
#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/common/outcome.h"
#include "cli/common/outputs.h"
#include "cli/common/ranks.h"
#include "cli/common/reporting.h"
#include "cli/common/run.h"
#include "cli/compare/comparison.h"
#include "cli/compare/plan.h"
#include "cli/compare/time_limit.h"
#include "cli/model_command.h"

#include <string.h>

static const struct prn_option OWN_OPTIONS[] = {
    {"time-limit", "D", "auto",
     "stop a run after this wall time, such as 30s, or none; auto stops only those far behind, "
     "and only if --protocol is not given"},
    {"json", NULL, NULL, "print one JSON object, with the figures of every run"},
    {"csv", NULL, NULL, "print a row for each run, for a spreadsheet"},
    {"report", PRN_OUTPUT("FILE"), NULL, "write an HTML page with charts of the comparison"},
    {0},
};

static const char ABOUT[] =
    "Runs a model in several ways, checks each digest against the sequential run's, and ranks the "
    "runs. These options take lists, and every combination runs: --protocol, --fabric, --nodes, "
    "--ack, --reduce, --profile, --partition, --memory, --optimism, --save-every, --scale, "
    "--threshold and --lag. Without --protocol, every protocol takes part.";

static struct usage compare_usage(const struct prn_model *model, const char *command)
{
    struct usage usage =
        simulation_usage(model, command, (struct option_group){"Comparison", OWN_OPTIONS});
    usage.about = ABOUT;
    return usage;
}

/* In simulated time the sequential run needs the same fabric, to be timed by the same costs. */
static struct outcome run_reference(const struct prn_model *model, json_t *common,
                                    json_t *first_run)
{
    static const char *const PARALLEL[] = {"nodes",          "ack",    "reduce", "partition",
                                           "save-partition", "memory", "vcd",    "device",
                                           "link-latency",   "board"};
    json_t *options = json_copy(common);
    json_object_update(options, first_run);
    for (size_t i = 0; i < COUNT_OF(PARALLEL); i++)
        json_object_del(options, PARALLEL[i]);
    json_object_del(options, "communicator");
    if (!is_simulated(options))
        json_object_del(options, "fabric");
    json_object_set_new(options, "protocol", json_string("sequential"));
    struct outcome outcome = simulate_on_each_rank(model, options, "sequential");
    json_decref(options);
    return outcome;
}

struct contest {
    const struct arguments *arguments; /* whose context is the model */
    json_t *common, *plan;             /* the options of every run, and of each */
    struct time_limit limit;
    json_t *comparison; /* NULL except on rank 0 */
};

/* A run that may give another result must not leave it in the model's output files. */
static json_t *options_of_run(const struct contest *contest, json_t *own)
{
    const struct arguments *arguments = contest->arguments;
    json_t *options = json_copy(contest->common);
    json_object_update(options, own);
    for (size_t i = 0; i < arguments->setting_count && is_approximate(own); i++)
        if (arguments->settings[i].group->of_model && is_output(&arguments->settings[i]))
            json_object_del(options, arguments->settings[i].name);
    return options;
}

/* A refusal or an overrun is an answer, but a run that fails makes the command fail. */
static int record(struct contest *contest, json_t *own, const struct outcome *outcome, double limit)
{
    if (outcome->figures) {
        comparison_add_run(contest->comparison, own, outcome->figures);
        time_limit_learn(&contest->limit, own, outcome->ending.seconds);
    } else if (outcome->ending.cause == BY_TIME_LIMIT && outcome->error.status == PRN_FAILED) {
        comparison_add_failure(contest->comparison, own,
                               describe_overrun(limit, &outcome->ending).text);
    } else {
        comparison_add_failure(contest->comparison, own, outcome->error.text);
        if (outcome->error.status == PRN_FAILED)
            return complain(PRN_FAILED, "%s: %s", spell_options(own).text, outcome->error.text);
    }
    return PRN_OK;
}

static int run_plan(struct contest *contest)
{
    size_t count = json_array_size(contest->plan);
    int status = PRN_OK;
    for (size_t i = 0; i < count; i++) {
        json_t *own = json_array_get(contest->plan, i), *options = options_of_run(contest, own);
        struct phrase label = phrase("%zu/%zu %s", i + 1, count, figure_text(own, "protocol"));
        double limit = time_limit_of(&contest->limit, own);
        struct outcome outcome =
            simulate_within(contest->arguments->context, options, label.text, limit);
        if (contest->comparison && record(contest, own, &outcome, limit) != PRN_OK)
            status = PRN_FAILED;
        json_decref(outcome.figures);
        json_decref(options);
        if (outcome.ending.cause == BY_SIGNAL)
            return PRN_FAILED;
    }
    return status;
}

static int check_digests(const json_t *comparison)
{
    const json_t *runs = json_object_get(comparison, "runs");
    int status = PRN_OK;
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        if (is_wrong(run))
            status = complain(PRN_FAILED, "%s gave the digest %s, but the sequential run gave %s",
                              spell_options(json_object_get(run, "options")).text,
                              figure_text(run, "digest"), figure_text(comparison, "digest"));
    }
    return status;
}

static int present(json_t *comparison, const struct arguments *arguments, int status)
{
    if (json_array_size(json_object_get(comparison, "runs")) == 0) {
        const json_t *first = json_array_get(json_object_get(comparison, "not_run"), 0);
        return status != PRN_OK
                   ? status
                   : complain(PRN_INVALID, "no run was possible: %s", figure_text(first, "reason"));
    }
    comparison_rank(comparison);
    if (argument(arguments, "json"))
        print_json(comparison);
    else if (argument(arguments, "csv"))
        print_comparison_csv(comparison);
    else
        print_comparison(comparison);
    bool saved = save_report(arguments, write_comparison_page, comparison) == PRN_OK;
    return check_digests(comparison) == PRN_OK && saved ? status : PRN_FAILED;
}

/* Those of a run whose ranks work together, if there is one. */
static json_t *widest_options(const struct contest *contest)
{
    json_t *options = NULL;
    for (size_t i = 0; i < json_array_size(contest->plan) && !is_distributed(options); i++) {
        json_decref(options);
        options = options_of_run(contest, json_array_get(contest->plan, i));
    }
    return options;
}

static int carry_out(struct contest *contest)
{
    json_t *widest = widest_options(contest);
    bool is_root = will_be_root(widest);
    struct outcome reference = run_reference(contest->arguments->context, contest->common,
                                             json_array_get(contest->plan, 0));
    warn_of_copies(reference.figures, widest);
    json_decref(widest);
    if (reference.ending.cause == BY_SIGNAL)
        error_set(&reference.error, PRN_FAILED, "interrupted");
    if (reference.error.status != PRN_OK || !is_root)
        json_decref(reference.figures);
    if (reference.error.status != PRN_OK) {
        return is_root ? complain(reference.error.status, "%s", reference.error.text)
                       : reference.error.status;
    }
    if (!is_root)
        return run_plan(contest);

    print_warnings(reference.figures);
    contest->comparison = comparison_new(reference.figures);
    int status = run_plan(contest);
    return present(contest->comparison, contest->arguments, status);
}

/* A partition or a waveform belongs to one run, and each would replace the one before. */
static int refuse_outputs_of_one_run(const struct contest *contest)
{
    const struct arguments *arguments = contest->arguments;
    for (size_t i = 0; i < arguments->setting_count && json_array_size(contest->plan) > 1; i++) {
        const struct setting *setting = &arguments->settings[i];
        if (is_output(setting) &&
            (setting->table == prn_sim_options() || setting->table == prn_options()))
            return wrong_call(arguments->usage, "--%s describes a single run; give it to `prn run`",
                              setting->name);
    }
    return PRN_OK;
}

static int compare(const struct arguments *arguments)
{
    if (argument(arguments, "json") && argument(arguments, "csv"))
        return wrong_call(arguments->usage, "choose one of --json and --csv");
    struct contest contest = {
        .arguments = arguments,
        .common = simulation_options(arguments, arguments->context),
        .plan = json_array(),
    };
    int status = time_limit_read(&contest.limit, arguments);
    if (status == PRN_OK)
        status = plan_runs(arguments->usage, contest.common, contest.plan);
    if (status == PRN_OK)
        status = refuse_outputs_of_one_run(&contest);
    if (status == PRN_OK)
        status = check_report(arguments);
    if (status == PRN_OK)
        status = carry_out(&contest);
    time_limit_free(&contest.limit);
    json_decref(contest.comparison);
    json_decref(contest.plan);
    json_decref(contest.common);
    return status;
}

static const struct model_command COMPARE = {
    .about = ABOUT,
    .examples = "  prn compare phold --protocol timewarp,conservative --nodes 1,2\n"
                "  prn compare carwash --fabric model --nodes 2,4,8 --report carwash.html\n",
    .usage = compare_usage,
    .act = compare,
};

int compare_command(int argc, char **argv)
{
    return with_model(&COMPARE, argc, argv);
}
