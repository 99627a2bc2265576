/* A thread beside a run, which turns Ctrl-C into an interruption and shows progress on a terminal.
 */
#ifndef CLI_WATCH_H
#define CLI_WATCH_H

#include <prn/sim.h>

/* How a watched run ended. */
struct ending {
    enum { BY_ITSELF, BY_SIGNAL, BY_TIME_LIMIT } cause;
    double seconds;  /* of wall time, with its setup */
    double progress; /* at the time limit, as from prn_sim_progress() */
};

/* prn_sim_run(), watched. `label` starts the progress line, or is NULL for none.
 * `limit` is in seconds, or INFINITY. */
int watch_simulation(prn_sim *sim, const char *label, double limit, struct ending *ending);

/* prn_run(), which Ctrl-C stops cleanly. */
int watch_system(prn_system *system, int (*host)(prn_node *node, void *context), void *context);

#endif
