/* A cut is a virtual time before which everything is committed, and from which nothing is. A
 * protocol runs up to a cut as it would run up to the end. At a cut no message is on its way, and
 * every pending event is in the queue of its LP's node.
 *
 * What happens at cuts is up to their clients. A run without any has no cut but its end. */
#ifndef ENGINE_CUTS_H
#define ENGINE_CUTS_H

#include "engine/worker.h"

struct cut {
    prn_time time;
    prn_time earliest; /* of all pending events; UINT64_MAX if there is none */
    bool last; /* the end is reached, or no event is left, or an earlier client has set `stop` */

    /* What the clients ask for. They only lower the first two, and node 0's values count. */
    prn_time next;      /* the next cut is no later than this */
    uint64_t within_ns; /* and comes after about this much wall time, or sooner */
    bool stop;          /* the run ends here */
};

/* All nodes call `begin` and `at` together, so these may use prn_gather() and what follows below.
 * Both return a status, and either may be NULL. */
struct cut_client {
    bool (*wanted)(const prn_sim *sim);
    /* Before the start handlers. A client that resumes a run sets the cut's `time`. */
    int (*begin)(struct worker *worker, struct cut *cut);
    /* At each cut, the last one too. */
    int (*at)(struct worker *worker, struct cut *cut);
};

/* Runs the protocol from cut to cut, up to the last. Returns a status. */
int cuts_run(struct worker *worker);

/* ---- For all nodes together, at a cut. They return a status. ---- */

/* Starts the service that the others need. Clients find that done. */
int cut_join(struct worker *worker);
int cut_barrier(struct worker *worker);
/* Replaces the value by the sum over all nodes. */
int cut_sum(struct worker *worker, uint32_t *value);
/* Copies node 0's bytes, of at most PRN_MAX_MESSAGE, to all others. */
int cut_broadcast(struct worker *worker, void *data, size_t size);
/* Replaces each value by the least that any node has in its place. */
int cut_minima(struct worker *worker, uint64_t *values, size_t count);
/* Sends the events of `worker->outbox` to their LPs' nodes, and waits for those that come here. */
int cut_exchange(struct worker *worker);

#endif
