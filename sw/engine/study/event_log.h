/* The log of committed events. Its order and every byte of it depend on the model alone. */
#ifndef ENGINE_STUDY_EVENT_LOG_H
#define ENGINE_STUDY_EVENT_LOG_H

#include "engine/records.h"
#include "engine/worker.h"

struct event_log {
    const char *path; /* NULL in a process that does not write it */
    prn_time from, until;
    bool *of_lp; /* NULL for all LPs */
    struct records entries;
};

/* After setup. Returns a status. */
int event_log_open(prn_sim *sim);
void event_log_add(struct worker *worker, const struct event *event);
/* On all nodes after the run, and then where node 0 is. Both return a status. */
int event_log_gather(struct worker *worker);
int event_log_write(prn_sim *sim);
void event_log_free(struct event_log *log);

#endif
