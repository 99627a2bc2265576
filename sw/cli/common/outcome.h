/* Runs a model once, watched, and keeps what came of it. */
#ifndef CLI_OUTCOME_H
#define CLI_OUTCOME_H

#include "cli/common/arguments.h"
#include "cli/common/watch.h"
#include "support/error.h"

#include <prn/sim.h>

#include <jansson.h>

struct outcome {
    struct error error;
    json_t *figures; /* the caller's to release; NULL after an error, and unless `is_root` */
    struct ending ending;
    bool is_root;
};

/* `options` is an object of strings. `label` starts the progress line. */
struct outcome simulate(const struct prn_model *model, json_t *options, const char *label);
/* The same, but the run is stopped after so many seconds. */
struct outcome simulate_within(const struct prn_model *model, json_t *options, const char *label,
                               double limit);
/* For a run in one process, whose figures every rank is to have. */
struct outcome simulate_on_each_rank(const struct prn_model *model, json_t *options,
                                     const char *label);

/* Of a command that takes the options of the model, the engine and the driver, and then its own. */
struct usage simulation_usage(const struct prn_model *model, const char *command,
                              struct option_group own);

/* Those that were given, as simulate() takes them. */
json_t *simulation_options(const struct arguments *arguments, const struct prn_model *model);

#endif
