/* The statistics over virtual time: a row for each step, in a CSV file and, thinned, in the JSON.
 * All of it is node 0's. */
#ifndef ENGINE_STUDY_SERIES_H
#define ENGINE_STUDY_SERIES_H

#include "engine/simulation.h"
#include "engine/study/batches.h"

#include <stdio.h>

struct series {
    prn_time step; /* 0 for no series */
    const char *path;
    FILE *file;
    prn_time written;                   /* the end of the last row */
    uint64_t rows, rows_a_point;        /* a point of the JSON stands for several rows */
    ARRAY(prn_time) ends;               /* of the points */
    ARRAY(struct weighted_mean) points; /* for each of them, one of each statistic */
};

/* All return a status. A resumed run keeps the file's rows up to `start`. */
int series_begin(prn_sim *sim, prn_time start, struct error *error);
int series_add_row(prn_sim *sim, prn_time end, struct error *error);

void series_describe(const prn_sim *sim, struct json_t *json);
void series_free(struct series *series);

#endif
