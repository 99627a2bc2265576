/* Tells in which handler, LP and time a model has crashed or hangs. */
#ifndef CLI_CRASH_H
#define CLI_CRASH_H

#include <prn/sim.h>

/* Around a run. After the story, the signal takes the course that it had before. */
void crashes_watch(prn_sim *sim);
void crashes_unwatch(void);

/* Takes a look at the run, which may be NULL. If this many in a row have found a handler in one
 * call, says that it has done the deed, such as "did not return", and returns true. */
bool tell_if_stuck(prn_sim *sim, unsigned looks, const char *deed);
/* How much of a wait counts against an interrupted run: a tenth while it makes for the cut at which
 * it saves itself, and nothing while it does that. */
unsigned share_of_grace(const prn_sim *sim, unsigned waited);

#endif
