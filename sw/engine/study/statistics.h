/* A model's statistics. An observation is a note of its event, and counts once that is committed.
 * Each node accumulates its own, until node 0 gathers them at a cut. */
#ifndef ENGINE_STUDY_STATISTICS_H
#define ENGINE_STUDY_STATISTICS_H

#include "engine/study/accumulator.h"
#include "engine/study/batches.h"
#include "engine/worker.h"

/* All but the first two are node 0's. */
struct statistic {
    char *name;
    enum prn_statistic_kind kind;
    struct accumulator total; /* since the warm-up */
    struct accumulator row;   /* since the last row of the series */
    struct accumulator batch; /* since the last multiple of the interval */
    struct batches batches;
    struct prn_statistic shown;
};

struct statistics {
    ARRAY(struct statistic) declared;
    struct json_t *names; /* as a set */
    prn_time warm_up, interval;
    bool keeps_rows;
    bool warm;                 /* what node 0 gathers next is from after the warm-up */
    struct observer **of_node; /* what each node has not yet given to node 0 */
    struct levels **of_lp;     /* NULL for a model with no level */
};

/* After setup. Returns a status. */
int statistics_open(prn_sim *sim);
void statistics_free(prn_sim *sim);

/* Counts the observations among a handler's notes, and returns the chain reversed. */
struct note *statistics_commit(struct worker *worker, struct note *notes, uint32_t lp,
                               prn_time now);
/* These two are for every node, at a cut. The first weighs each level up to `time`. */
void statistics_hold_levels(struct worker *worker, prn_time time);
int statistics_gather(struct worker *worker);
/* On node 0, at a multiple of the interval. */
void statistics_end_batch(struct statistics *statistics);

/* For a checkpoint, straight after a gather. A reader that meets nonsense fails. */
void statistics_write(const struct statistics *statistics, struct words *words);
void statistics_read(struct statistics *statistics, struct word_reader *reader);
void levels_write(const struct statistics *statistics, uint32_t lp, struct words *words);
void levels_read(struct worker *worker, uint32_t lp, struct word_reader *reader);

/* Adds `statistics` and `warm_up` to the figures. */
void statistics_describe(prn_sim *sim, struct json_t *json);

#endif
