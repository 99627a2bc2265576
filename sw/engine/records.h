/* What is written as events commit, kept in bounded memory until the run ends. It is then read in
 * the order of its keys, and for one key in the order of writing. */
#ifndef ENGINE_RECORDS_H
#define ENGINE_RECORDS_H

#include "support/spool.h"
#include "support/words.h"

#include <prn/sim.h>
#include <pthread.h>

struct worker;

/* One for each process. All zeros is an empty one. */
struct records {
    pthread_mutex_t lock;
    struct spool spool;
};

/* A node's latest, which it has yet to add to those. */
struct recent_records {
    uint64_t *items;
    size_t count, capacity;
};

void records_add(struct worker *worker, struct records *records, struct recent_records *recent,
                 const struct spool_item *head, const void *bytes);
/* On all nodes together: leaves all records with node 0's process. Returns a status. */
int records_gather(struct worker *worker, struct records *records, struct recent_records *recent);
/* Appends a record in the form that spool_add() takes. */
void record_put(struct words *words, const struct spool_item *item);

/* Hands the records of prn_record() to the model's `collect`. Returns a status. */
int records_collect(prn_sim *sim);

#endif
