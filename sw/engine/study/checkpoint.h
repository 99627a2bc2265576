/* Saving a run at a cut, and resuming it. */
#ifndef ENGINE_STUDY_CHECKPOINT_H
#define ENGINE_STUDY_CHECKPOINT_H

#include "engine/cuts.h"
#include "engine/study/checkpoint_file.h"

#include <stdatomic.h>

struct checkpoints {
    bool saves;
    const char *path; /* NULL in a process that does not write it */
    uint64_t every_ns, due_ns;
    uint64_t saved, save_ns; /* how many, and how long the last one took */
    bool warned;
    /* An interruption waits for the next cut, once there is something to save. */
    _Atomic bool defers_interruption, interrupted, is_saving;

    const char *resumed_path;
    struct checkpoint_file resumed;
    prn_time resumed_at;
};

/* What all nodes have done before a checkpoint's time. */
struct progress {
    prn_time time, last_event_time;
    uint64_t committed, tallies[PRN_TALLIES];
};

/* The first is the first of all clients, and the second comes after any that may stop the run. */
extern const struct cut_client RESUMING, SAVING;

/* Before the system is opened, and after setup. Both return a status. */
int checkpoints_read_options(prn_sim *sim);
int checkpoints_open(prn_sim *sim);
void checkpoints_describe(const prn_sim *sim, struct json_t *json);
void checkpoints_free(struct checkpoints *checkpoints);

/* Returns false if the run is to be interrupted at once. It is safe in a signal handler. */
bool checkpoints_defer_interruption(struct checkpoints *checkpoints);

#endif
