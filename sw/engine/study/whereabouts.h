/* Which handler each node is in, so that a crash or an endless loop can be told with its LP. */
#ifndef ENGINE_STUDY_WHEREABOUTS_H
#define ENGINE_STUDY_WHEREABOUTS_H

#include <prn/sim.h>
#include <pthread.h>

struct worker;

/* A worker's entry in the list of those that are running. */
struct whereabouts_entry {
    struct whereabouts_entry *next;
    struct worker *worker;
    pthread_t thread;
    void *signal_stack;
    uint64_t last_seen;
    unsigned times_seen;
};

/* All zeros is an empty one. */
struct whereabouts {
    pthread_mutex_t lock;
    struct whereabouts_entry *first;
    bool is_kept;
};

struct story {
    char place[256]; /* "the event handler of LP 7 at time 3.5" */
    bool speculative;
};

/* Before the run. Without it, the others find nothing. */
void whereabouts_keep(prn_sim *sim);

/* In the worker's own thread. */
void whereabouts_enlist(struct worker *worker);
void whereabouts_leave(struct worker *worker);

/* For a signal handler: whether the calling thread is in a handler of the model. */
bool whereabouts_of_caller(struct story *story);
/* For any thread, now and then: the most calls in a row that have found a node in one call of a
 * handler, which `story` then tells. */
unsigned whereabouts_sample(prn_sim *sim, struct story *story);

#endif
