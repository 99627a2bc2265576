#include "cli/common/run.h"

#include "cli/common/console.h"
#include "cli/common/outcome.h"
#include "cli/common/ranks.h"
#include "cli/common/reporting.h"

#include <string.h>

static const struct prn_option OUTPUT_OPTIONS[] = {
    {"json", NULL, NULL, "print the figures as one JSON object"},
    {"report", PRN_OUTPUT("FILE"), NULL, "write an HTML page with charts of the run"},
    {0},
};

struct usage run_usage(const struct prn_model *model, const char *command)
{
    return simulation_usage(model, command, (struct option_group){"Output", OUTPUT_OPTIONS});
}

/* The page comes last, so that a long run's figures are not lost with it to a full disk. */
static int present(json_t *run, const struct arguments *arguments, bool trace_was_asked)
{
    print_warnings(run);
    json_t *shown = json_copy(run);
    if (!shown)
        return complain(PRN_FAILED, "out of memory");
    if (!trace_was_asked)
        json_object_del(shown, "trace");
    if (argument(arguments, "json"))
        print_json(shown);
    else
        print_summary(shown);
    json_decref(shown);

    return save_report(arguments, write_run_page, run);
}

int run_model(const struct arguments *arguments)
{
    const struct prn_model *model = arguments->context;
    int status = check_report(arguments);
    if (status != PRN_OK)
        return status;

    json_t *options = simulation_options(arguments, model);
    const char *trace = json_string_value(json_object_get(options, "trace"));
    bool trace_was_asked = trace && strcmp(trace, "on") == 0;
    if (argument(arguments, "report") && !trace)
        json_object_set_new(options, "trace", json_string("on"));
    struct outcome outcome = simulate(model, options, model->name ? model->name : "");
    warn_of_copies(outcome.figures, options);
    json_decref(options);

    status = outcome.error.status;
    if (outcome.figures)
        status = present(outcome.figures, arguments, trace_was_asked);
    else if (outcome.is_root)
        complain(status, "%s", outcome.error.text);
    json_decref(outcome.figures);
    return status;
}
