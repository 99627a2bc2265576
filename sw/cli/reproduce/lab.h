/* Where an experiment is conducted.
 *
 * An experiment is a plain function, which asks for runs and states what it finds in them. A run
 * that has not been made gives NAN and is noted. All that were noted are then made side by side,
 * and the function is called again, until it asks for nothing new. Its last findings are kept. */
#ifndef REPRODUCE_LAB_H
#define REPRODUCE_LAB_H

#include "cli/reproduce/statistics.h"
#include "support/array.h"
#include "support/error.h"
#include "support/quantity.h"

#include <jansson.h>

struct lab;

struct experiment {
    const char *name, *title;
    const char *paper;
    const char *method; /* what runs, and what had to be assumed */
    void (*conduct)(struct lab *lab);
};

/* Returns the findings, as --json prints them, or NULL with an error. A run that fails is an error,
 * and so is one whose digest is not the sequential run's. */
json_t *lab_conduct(const struct experiment *experiment, bool quick, struct error *error);

/* `full`, or `quick` under --quick. */
int sized(const struct lab *lab, int full, int quick);

/* The figures of one command, for each seed. */
struct runs {
    size_t count;
    const json_t *figures[MOST_SEEDS], *sequential[MOST_SEEDS];
};

/* `prn run WORKLOAD OPTIONS`, by default on `model`. The workload is a model with all that the
 * sequential run shares with this one: its options, the end, and what an event costs. A # in it
 * stands for the seed, which counts from 1. */
struct runs lab_run(struct lab *lab, const char *workload, const char *options, ...)
    PRN_PRINTF(3, 4);
/* `prn reduce ARGUMENTS`, which has no seed. */
struct runs lab_reduce(struct lab *lab, const char *arguments);

/* A dot in `path` enters an object. */
struct sample measure(struct runs runs, const char *path);
struct sample duration(struct runs runs);
struct sample speedup(struct runs runs);

/* Writes the file that commands call @NAME, unless it has been written. */
void lab_write(struct lab *lab, const char *name, void (*write)(FILE *file, const void *subject),
               const void *subject);
/* Opens one that a run wrote; NULL until that run has been made. */
FILE *lab_read(struct lab *lab, const char *name);

/* The findings so far: an object with `claims`, `remarks` and `charts`. */
json_t *lab_findings(struct lab *lab);

#endif
