/* `compare`, for a built-in model or a user's own. */
#ifndef CLI_COMPARE_H
#define CLI_COMPARE_H

#include "cli/common/arguments.h"

#include <prn/sim.h>

extern const char COMPARE_ABOUT[];
struct usage compare_usage(const struct prn_model *model, const char *command);
/* The action for with_arguments(), whose context is the model. */
int compare_model(const struct arguments *arguments);

#endif
