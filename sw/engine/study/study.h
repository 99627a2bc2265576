/* What turns runs into a study: statistics, a stopping rule, checkpoints, the event log and
 * --check. A run that uses none of them pays for none. The engine calls these in their order. */
#ifndef ENGINE_STUDY_STUDY_H
#define ENGINE_STUDY_STUDY_H

#include "engine/cuts.h"
#include "engine/records.h"
#include "engine/study/checkpoint.h"
#include "engine/study/event_log.h"
#include "engine/study/identity.h"
#include "engine/study/inputs.h"
#include "engine/study/milestones.h"
#include "engine/study/series.h"
#include "engine/study/statistics.h"
#include "engine/study/whereabouts.h"

struct study {
    struct statistics statistics;
    struct series series;
    struct milestones milestones;
    struct checkpoints checkpoints;
    struct inputs inputs;
    struct words identity;
    struct event_log log;
    struct whereabouts whereabouts;
    struct check *check; /* NULL without --check */
    bool is_rerun;       /* a second run for --check, which writes none of the engine's files */
};

/* All but the last two return a status. */
int study_before_opening(prn_sim *sim);
int study_after_setup(prn_sim *sim);
/* Where node 0 runs, after a run that succeeded, and before the model's report. */
int study_before_report(prn_sim *sim);
/* Last of all, however the run went. */
int study_after_run(prn_sim *sim);
void study_describe(prn_sim *sim, struct json_t *json);
void study_free(prn_sim *sim);

/* The path of one of the engine's output files; NULL if this process is not to write it. */
const char *study_output(prn_sim *sim, const char *option);
/* An option in the model's units, as the first tick that is not before it. */
prn_time study_time(prn_sim *sim, const char *option, prn_time otherwise);

#endif
