/* The times at which a run must stand still: the end of the warm-up, the rows of the series, and
 * the multiples of the model's interval, at which `done` may end it. They depend on the model
 * alone, and so does all that is found there. */
#ifndef ENGINE_STUDY_MILESTONES_H
#define ENGINE_STUDY_MILESTONES_H

#include "engine/cuts.h"
#include "support/words.h"

struct milestones {
    prn_time passed; /* the last one; only node 0 keeps it */
    bool stopped;    /* by `done`, in this run or the one that it resumes */
    /* For a model with `done`: `shared` as setup left it, and as the other processes have it. */
    uint64_t *as_set_up, *as_sent;
};

extern const struct cut_client MILESTONES;

/* After setup. Returns a status. */
int milestones_open(prn_sim *sim);
void milestones_free(struct milestones *milestones);

/* For a checkpoint: how far they have come, and what `done` has changed in `shared`. */
void milestones_write(const prn_sim *sim, struct words *words);
void milestones_read(prn_sim *sim, struct word_reader *reader);

#endif
