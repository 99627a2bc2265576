/* A run in a process of its own. It starts from the model's globals as they were, whatever earlier
 * runs did to them, and a crash ends that run alone. */
#ifndef CLI_CHILD_H
#define CLI_CHILD_H

#include "cli/common/outcome.h"
#include "cli/common/stops.h"
#include "support/array.h"

#include <sys/types.h>

struct order {
    const struct prn_model *model;
    json_t *options;         /* as simulate() takes them */
    const char *label;       /* of the progress line; NULL for none */
    double limit;            /* in seconds, or INFINITY */
    bool keeps_stdout_clear; /* what the model prints goes to standard error */
};

struct child {
    pid_t process;
    int pipe; /* readable when there is more for child_read() */
    ARRAY(char) answer;
};

/* The caller has caught `stops`. Returns false, and sets errno, if there is no process to be had.
 */
bool child_start(struct child *child, const struct order *order, const struct stops *stops);
/* Returns whether the answer has ended. */
bool child_read(struct child *child);
/* Waits for the process, once its answer has ended. */
struct outcome child_end(struct child *child);

/* simulate_within(), in a child. */
struct outcome simulate_apart(const struct order *order);

#endif
