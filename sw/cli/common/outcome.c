#include "cli/common/outcome.h"

#include "cli/common/console.h"
#include "cli/common/ranks.h"

#include <math.h>

static int set_options(prn_sim *sim, json_t *options)
{
    const char *name;
    json_t *value;
    json_object_foreach(options, name, value) {
        int status = prn_sim_set(sim, name, json_string_value(value));
        if (status != PRN_OK)
            return status;
    }
    return PRN_OK;
}

static struct outcome run(const struct prn_model *model, json_t *options, const char *label,
                          double limit, bool may_be_root)
{
    struct outcome outcome = {.is_root = true};
    prn_sim *sim = options ? prn_sim_new(model) : NULL;
    if (!sim) {
        error_set(&outcome.error, PRN_FAILED, "out of memory");
        return outcome;
    }

    int status = set_options(sim, options);
    if (status == PRN_OK)
        status = watch_simulation(sim, label, limit, &outcome.ending);
    outcome.is_root = prn_sim_is_root(sim) && may_be_root;

    json_error_t problem;
    if (status != PRN_OK)
        error_set(&outcome.error, status, "%s", prn_sim_error(sim));
    else if (outcome.is_root && !(outcome.figures = json_loads(prn_sim_json(sim), 0, &problem)))
        error_set(&outcome.error, PRN_FAILED, "cannot read the figures: %s", problem.text);
    prn_sim_free(sim);
    return outcome;
}

struct outcome simulate_within(const struct prn_model *model, json_t *options, const char *label,
                               double limit)
{
    return run(model, options, label, limit, is_distributed(options) || !is_later_rank());
}

struct outcome simulate(const struct prn_model *model, json_t *options, const char *label)
{
    return simulate_within(model, options, label, INFINITY);
}

struct outcome simulate_on_each_rank(const struct prn_model *model, json_t *options,
                                     const char *label)
{
    return run(model, options, label, INFINITY, true);
}

struct usage simulation_usage(const struct prn_model *model, const char *command,
                              struct option_group own)
{
    return (struct usage){
        .command = command,
        .synopsis = "[OPTIONS]",
        .about = model->summary,
        .groups = {{"Model", model->options, .of_model = true},
                   {"Engine", prn_sim_options()},
                   {"Machine", prn_options()},
                   own},
    };
}

json_t *simulation_options(const struct arguments *arguments, const struct prn_model *model)
{
    json_t *options = json_object();
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const struct setting *setting = &arguments->settings[i];
        const struct prn_option *table = setting->table;
        /* Unchecked, since a file's name need not be UTF-8. */
        if (table == model->options || table == prn_sim_options() || table == prn_options())
            json_object_set_new(options, setting->name, json_string_nocheck(setting->value));
    }
    return options;
}
