/* --check: a sequential run that looks for a model's mistakes. It stands between the engine and the
 * handlers, runs each event twice, and at the end compares itself with a plain run. */
#ifndef ENGINE_CHECK_CHECK_H
#define ENGINE_CHECK_CHECK_H

#include "engine/cuts.h"

struct check;

extern const struct cut_client CHECKING;

/* All of these do nothing without --check. Before the system is opened, after setup, before the
 * model's report, and last of all. They return a status. */
int check_read_options(prn_sim *sim);
int check_open(prn_sim *sim);
int check_before_report(prn_sim *sim);
int check_conclude(prn_sim *sim);
void check_free(struct check *check);

/* `done` may change what the other handlers may not. The first returns a status. */
int check_before_done(struct worker *worker);
void check_after_done(struct worker *worker);

#endif
