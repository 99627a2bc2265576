#include "engine/study/study.h"

#include "engine/check/check.h"
#include "engine/figures.h"
#include "support/replace.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

/* Each of the first options means nothing without the second. */
static const char *const NEEDS[][2] = {
    {"checkpoint-every", "checkpoint"}, {"trust-pointers", "resume"}, {"log-lps", "log-events"},
    {"log-from", "log-events"},         {"log-until", "log-events"},
};

const char *study_output(prn_sim *sim, const char *option)
{
    const char *path = options_text(&sim->options, option);
    bool writes = path && prn_is_root(sim->system) && !sim->study->is_rerun;
    return writes && !replace_check(path, &sim->error) ? path : NULL;
}

prn_time study_time(prn_sim *sim, const char *option, prn_time otherwise)
{
    if (!options_given(&sim->options, option))
        return otherwise;
    double units = options_real(&sim->options, option, 0, INFINITY);
    if (sim->real_time)
        return prn_time_of_real(units);
    double ticks = simulation_ticks(sim, units);
    return ticks < 0x1p64 ? (prn_time)ticks : UINT64_MAX;
}

int study_before_opening(prn_sim *sim)
{
    for (size_t i = 0; i < COUNT_OF(NEEDS); i++) {
        if (options_given(&sim->options, NEEDS[i][0]) && !options_given(&sim->options, NEEDS[i][1]))
            return prn_refuse(sim, "--%s needs --%s", NEEDS[i][0], NEEDS[i][1]);
    }
    return check_read_options(sim) || checkpoints_read_options(sim) ? sim->error.status : PRN_OK;
}

int study_after_setup(prn_sim *sim)
{
    if (check_open(sim) || statistics_open(sim) || milestones_open(sim) || event_log_open(sim) ||
        identity_make(sim) || checkpoints_open(sim))
        return sim->error.status;
    return PRN_OK;
}

int study_before_report(prn_sim *sim)
{
    return check_before_report(sim) ? sim->error.status : event_log_write(sim);
}

int study_after_run(prn_sim *sim)
{
    return check_conclude(sim);
}

void study_describe(prn_sim *sim, json_t *json)
{
    statistics_describe(sim, json);
    series_describe(sim, json);
    if (sim->study->milestones.stopped)
        json_object_set_new(json, "stopped_at",
                            figures_number(simulation_units(sim, sim->study->milestones.passed)));
    checkpoints_describe(sim, json);
    if (sim->study->check)
        json_object_set_new(json, "checked", json_true());
}

void study_free(prn_sim *sim)
{
    struct study *study = sim->study;
    if (!study)
        return;
    check_free(study->check);
    statistics_free(sim);
    series_free(&study->series);
    milestones_free(&study->milestones);
    checkpoints_free(&study->checkpoints);
    event_log_free(&study->log);
    inputs_free(&study->inputs);
    free(study->identity.items);
    free(study);
}
