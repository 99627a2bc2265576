/* prn compare: runs a model in every way that the lists allow, against the sequential run. */
#include "cli/compare/compare.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/common/outcome.h"
#include "cli/common/outputs.h"
#include "cli/common/ranks.h"
#include "cli/common/reporting.h"
#include "cli/common/run.h"
#include "cli/compare/comparison.h"
#include "cli/compare/difference.h"
#include "cli/compare/plan.h"
#include "cli/compare/time_limit.h"

#include <math.h>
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

const char COMPARE_ABOUT[] =
    "Runs a model in several ways, checks each digest against the sequential run's, and ranks the "
    "runs. These options take lists, and every combination runs: --protocol, --fabric, --nodes, "
    "--ack, --reduce, --profile, --partition, --memory, --optimism, --save-every, --scale, "
    "--threshold and --lag. Without --protocol, every protocol takes part.";

struct usage compare_usage(const struct prn_model *model, const char *command)
{
    struct usage usage =
        simulation_usage(model, command, (struct option_group){"Comparison", OWN_OPTIONS});
    usage.about = COMPARE_ABOUT;
    return usage;
}

/* In simulated time the sequential run needs the same fabric, to be timed by the same costs. */
static json_t *options_of_reference(json_t *common, json_t *first_run)
{
    static const char *const PARALLEL[] = {
        "nodes",  "ack",          "reduce", "partition", "save-partition", "memory",      "vcd",
        "device", "link-latency", "board",  "bus",       "bus-stride",     "communicator"};
    json_t *options = json_copy(common);
    json_object_update(options, first_run);
    for (size_t i = 0; i < COUNT_OF(PARALLEL); i++)
        json_object_del(options, PARALLEL[i]);
    if (!is_simulated(options))
        json_object_del(options, "fabric");
    json_object_set_new(options, "protocol", json_string("sequential"));
    return options;
}

struct contest {
    const struct arguments *arguments; /* whose context is the model */
    json_t *common, *plan;             /* the options of every run, and of each */
    struct time_limit limit;
    json_t *comparison; /* NULL except on rank 0 */
    struct outcome (*run)(const struct order *order);
    bool was_interrupted;
};

/* A process that is one of MPI's ranks cannot hand that to a child. */
static struct outcome simulate_here(const struct order *order)
{
    if (isinf(order->limit) && !is_distributed(order->options))
        return simulate_on_each_rank(order->model, order->options, order->label);
    return simulate_within(order->model, order->options, order->label, order->limit);
}

static struct order order_of(const struct contest *contest, json_t *options, const char *label)
{
    const struct arguments *arguments = contest->arguments;
    return (struct order){arguments->context, options, label, INFINITY,
                          argument(arguments, "json") || argument(arguments, "csv")};
}

static void drop_outputs(const struct arguments *arguments, json_t *options, bool only_the_models)
{
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const struct setting *setting = &arguments->settings[i];
        if (is_output(setting) && (setting->group->of_model || !only_the_models))
            json_object_del(options, setting->name);
    }
}

/* A run that may give another result must not leave it in the model's output files. */
static json_t *options_of_run(const struct contest *contest, json_t *own)
{
    json_t *options = json_copy(contest->common);
    json_object_update(options, own);
    if (is_approximate(own))
        drop_outputs(contest->arguments, options, true);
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
        struct order order = order_of(contest, options, label.text);
        order.limit = time_limit_of(&contest->limit, own);
        struct outcome outcome = contest->run(&order);
        if (contest->comparison && record(contest, own, &outcome, order.limit) != PRN_OK)
            status = PRN_FAILED;
        json_decref(outcome.figures);
        json_decref(options);
        contest->was_interrupted = outcome.ending.cause == BY_SIGNAL;
        if (contest->was_interrupted)
            return PRN_FAILED;
    }
    return status;
}

static json_t *first_with_another_digest(const json_t *comparison)
{
    const json_t *runs = json_object_get(comparison, "runs");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        json_t *run = json_array_get(runs, i);
        if (is_wrong(run) && json_is_false(json_object_get(run, "digest_matches")))
            return run;
    }
    return NULL;
}

/* The other ranks have left by now, so their nodes become threads. */
static void locate_difference(const struct contest *contest, json_t *run)
{
    json_t *own = json_object_get(run, "options");
    json_t *options[] = {options_of_reference(contest->common, own), options_of_run(contest, own)};
    if (is_distributed(options[1])) {
        json_object_del(options[1], "fabric");
        json_object_del(options[1], "communicator");
        json_object_set_new(options[1], "nodes",
                            json_string(spell_value(json_object_get(run, "nodes")).text));
    }
    drop_outputs(contest->arguments, options[0], false);
    drop_outputs(contest->arguments, options[1], false);
    const char *label = "looking for the first difference";
    json_t *difference = find_first_difference(
        order_of(contest, options[0], label), order_of(contest, options[1], label),
        json_object_get(contest->comparison, "reference"), contest->run);
    json_object_set_new(run, "first_difference", difference ? difference : json_null());
    json_decref(options[0]);
    json_decref(options[1]);
}

static void explain_wrong_run(const json_t *comparison, const json_t *run)
{
    struct phrase options = spell_options(json_object_get(run, "options"));
    if (json_is_true(json_object_get(run, "digest_matches"))) {
        json_t *name = find_other_result(json_object_get(comparison, "reference"), run);
        complain(PRN_FAILED,
                 "%s gave the same digest as the sequential run, but another %s; a handler may be "
                 "changing something outside its LP, which --check looks for",
                 options.text, spell_value(name).text);
        json_decref(name);
        return;
    }
    complain(PRN_FAILED, "%s gave the digest %s, but the sequential run gave %s", options.text,
             figure_text(run, "digest"), figure_text(comparison, "digest"));
    const json_t *difference = json_object_get(run, "first_difference");
    if (json_is_object(difference))
        print_difference(difference);
    else if (difference)
        complain(PRN_FAILED, "the difference did not show when the two were repeated with "
                             "--log-events; it may come of a race, or of an input that changed");
}

static int check_runs(const json_t *comparison)
{
    const json_t *runs = json_object_get(comparison, "runs");
    int status = PRN_OK;
    for (size_t i = 0; i < json_array_size(runs); i++) {
        if (is_wrong(json_array_get(runs, i))) {
            explain_wrong_run(comparison, json_array_get(runs, i));
            status = PRN_FAILED;
        }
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
    return check_runs(comparison) == PRN_OK && saved ? status : PRN_FAILED;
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
    contest->run = is_distributed(widest) ? simulate_here : simulate_apart;
    json_t *options = options_of_reference(contest->common, json_array_get(contest->plan, 0));
    struct order order = order_of(contest, options, "sequential");
    struct outcome reference = contest->run(&order);
    json_decref(options);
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
    json_t *wrong = first_with_another_digest(contest->comparison);
    if (wrong && !contest->was_interrupted)
        locate_difference(contest, wrong);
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

/* Every run would be sequential, and so would match. */
static int refuse_check(const struct arguments *arguments)
{
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const struct setting *setting = &arguments->settings[i];
        if (setting->table == prn_sim_options() && !strcmp(setting->option->name, "check"))
            return wrong_call(arguments->usage,
                              "--%s makes one sequential run, so compare has no "
                              "use for it; give it to `prn run`",
                              setting->name);
    }
    return PRN_OK;
}

int compare_model(const struct arguments *arguments)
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
        status = refuse_check(arguments);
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
