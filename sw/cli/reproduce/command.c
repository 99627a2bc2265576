/* prn reproduce: the papers' experiments, with each published figure beside ours. */
#include "cli/commands.h"
#include "cli/common/console.h"
#include "cli/common/reporting.h"
#include "cli/reproduce/experiments/experiments.h"
#include "cli/reproduce/present.h"
#include "support/spelling.h"

#include <string.h>

enum { TITLE_COLUMN = 18 };

static const struct experiment *const EXPERIMENTS[] = {
    &latency_experiment,    &lag_experiment,     &acks_experiment,      &targets_experiment,
    &tsvt_experiment,       &elastic_experiment, &min_experiment,       &torus_experiment,
    &supersteps_experiment, &nulls_experiment,   &placement_experiment, &many_acks_experiment,
    &sparse_experiment,     &count_experiment,
};

static const struct prn_option OPTIONS[] = {
    {"all", NULL, NULL, "run every experiment"},
    {"quick", NULL, NULL, "cut the runs short, to see that they work"},
    {"json", NULL, NULL, "print one JSON object, with the charts' points and every run's command"},
    {"markdown", NULL, NULL, "print the tables as Markdown"},
    {"report", PRN_OUTPUT("FILE"), NULL, "write an HTML page with charts of each experiment"},
    {0},
};

static int list_experiments(const struct arguments *arguments)
{
    static const char *const FOR_RUNS[] = {"quick", "markdown", "report"};
    for (size_t i = 0; i < COUNT_OF(FOR_RUNS); i++)
        if (argument(arguments, FOR_RUNS[i]))
            return wrong_call(arguments->usage, "--%s needs the name of an experiment, or --all",
                              FOR_RUNS[i]);

    if (argument(arguments, "json")) {
        json_t *listing = json_pack("{s[]}", "experiments");
        for (size_t i = 0; i < COUNT_OF(EXPERIMENTS); i++)
            json_array_append_new(json_object_get(listing, "experiments"),
                                  json_pack("{ss, ss, ss, ss}", "name", EXPERIMENTS[i]->name,
                                            "title", EXPERIMENTS[i]->title, "paper",
                                            EXPERIMENTS[i]->paper, "method",
                                            EXPERIMENTS[i]->method));
        print_json(listing);
        json_decref(listing);
        return PRN_OK;
    }
    puts("Experiments:");
    for (size_t i = 0; i < COUNT_OF(EXPERIMENTS); i++) {
        printf("  %-*s", TITLE_COLUMN - 2, EXPERIMENTS[i]->name);
        print_wrapped(phrase("%s (%s)", EXPERIMENTS[i]->title, EXPERIMENTS[i]->paper).text,
                      TITLE_COLUMN, TITLE_COLUMN);
    }
    puts("\nRun some with `prn reproduce NAME...`, or all with `prn reproduce --all`.");
    return PRN_OK;
}

static int choose(const struct usage *usage, const char *name, bool *chosen)
{
    struct guess guess = guess_for(name, strlen(name));
    for (size_t i = 0; i < COUNT_OF(EXPERIMENTS); i++) {
        if (strcmp(name, EXPERIMENTS[i]->name) == 0) {
            chosen[i] = true;
            return PRN_OK;
        }
        guess_offer(&guess, EXPERIMENTS[i]->name);
    }
    if (guess.best)
        return wrong_call(usage, "unknown experiment '%s'; did you mean %s?", name, guess.best);
    return wrong_call(usage, "unknown experiment '%s'; `prn reproduce` lists them", name);
}

/* After a failure or Ctrl-C, the experiments that finished are still shown, but no page is written.
 */
static int conduct(const struct arguments *arguments, const bool *chosen)
{
    bool quick = argument(arguments, "quick");
    bool as_text = !argument(arguments, "json") && !argument(arguments, "markdown");
    json_t *results = json_pack("{sb, s[]}", "quick", quick, "experiments");
    json_t *experiments = json_object_get(results, "experiments");
    struct error error = {0};
    for (size_t i = 0; i < COUNT_OF(EXPERIMENTS) && !error.status && !ferror(stdout); i++) {
        json_t *findings = chosen[i] ? lab_conduct(EXPERIMENTS[i], quick, &error) : NULL;
        if (error.status)
            complain(error.status, "%s: %s", EXPERIMENTS[i]->name, error.text);
        if (findings && as_text)
            print_findings(findings);
        json_array_append_new(experiments, findings);
        fflush(stdout);
    }

    if (json_array_size(experiments))
        (as_text                       ? print_conclusion
         : argument(arguments, "json") ? print_json
                                       : print_markdown)(results);
    int status = error.status || ferror(stdout)
                     ? PRN_FAILED
                     : save_report(arguments, write_results_page, results);
    json_decref(results);
    return status;
}

static int reproduce(const struct arguments *arguments)
{
    bool all = argument(arguments, "all"), chosen[COUNT_OF(EXPERIMENTS)];
    if (argument(arguments, "json") && argument(arguments, "markdown"))
        return wrong_call(arguments->usage, "choose one of --json and --markdown");
    if (all && arguments->operand_count)
        return wrong_call(arguments->usage, "give --all or the names of experiments, not both");
    if (is_later_rank())
        return PRN_OK;
    if (!all && !arguments->operand_count)
        return list_experiments(arguments);

    for (size_t i = 0; i < COUNT_OF(EXPERIMENTS); i++)
        chosen[i] = all;
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (choose(arguments->usage, arguments->operands[i], chosen) != PRN_OK)
            return PRN_INVALID;
    int status = check_report(arguments);
    return status == PRN_OK ? conduct(arguments, chosen) : status;
}

int reproduce_command(int argc, char **argv)
{
    const struct usage usage = {
        .command = "prn reproduce",
        .synopsis = "[NAME]... [OPTIONS]",
        .about =
            "Runs published experiments in simulated time, and prints each figure or claim of the "
            "paper beside ours, with a confidence interval and a verdict. A claim that does not "
            "reproduce is a result, and the exit status is 0. With no name, lists the experiments.",
        .takes_operands = true,
        .groups = {{"Options", OPTIONS}},
        .examples = "  prn reproduce supersteps\n"
                    "  prn reproduce --all --report results.html\n",
    };
    return with_arguments(&usage, argc, argv, reproduce, NULL);
}
