/* One node's share of a simulation: its LPs, their pending events, and what every protocol does
 * with them. A protocol adds only the rule for when the next event may run. */
#ifndef ENGINE_WORKER_H
#define ENGINE_WORKER_H

#include "engine/balance/load.h"
#include "engine/blocks.h"
#include "engine/meter.h"
#include "engine/notes.h"
#include "engine/queue.h"
#include "engine/simulation.h"
#include "engine/study/whereabouts.h"

enum handler { IN_START, IN_EVENT, IN_REVERSE, IN_COMMIT, IN_FINISH };

const char *handler_name(enum handler handler);

/* The handler that is running. */
struct prn_lp {
    struct lp *lp;
    uint32_t id;
    enum handler handler;
    struct prn_stamp now;
    uint64_t spare_random;
    double weight;
    struct note *notes;
    int32_t priority;
    uint16_t has_spare_random, raised; /* as wide as lets one store clear these three */
    ARRAY(struct event *) sent;        /* for the protocol to pass on */
    bool inside;                       /* the handler has not yet returned */
    bool speculative;                  /* the event may yet be undone */
};

struct worker {
    struct prn_lp running; /* first, so that a handler's argument leads here */
    prn_sim *sim;
    prn_node *node; /* NULL in a pilot run */
    unsigned id, nodes;
    bool simulated;
    bool failed;       /* the model raised an error here, or memory ran out */
    bool started;      /* the start handlers have run, or are not to */
    bool observes;     /* the model has statistics */
    bool delivers_all; /* worker_deliver() sees events that have no notes too */

    /* If set, it is called in place of worker_invoke() for every event, but not for coasting. */
    void (*watch)(struct worker *worker, struct lp *lp, const struct event *event);
    struct load *load;      /* else events are sampled into this, unless it is NULL */
    uint32_t until_watched; /* events */

    /* Its LPs, as of version `placed` of the placement. */
    struct directory directory;
    uint32_t first_slot, lp_count;
    const uint16_t *node_of;
    unsigned placed;
    prn_time lookahead;         /* the least of any event that another node sends here */
    prn_time longest_lookahead; /* of all nodes */

    /* The stretch of virtual time that the protocol is to run: no event is before `from`. */
    prn_time from, cut;
    bool alone;          /* node 0 has all the LPs, and the others take no part */
    uint64_t call_at_ns; /* when to call for the cut, by the wall clock; 0 for never */
    prn_time ended_at;
    prn_time plain_before; /* a sum of ticks that is less needs no second look as an event's time */
    ARRAY(struct event *) outbox; /* events for other nodes, which travel at the cut */
    void *protocol_state;         /* what the protocol keeps from one stretch to the next */

    struct queue queue;
    struct meter meter;
    struct recent_records records, logged; /* of prn_record(), and of the event log */
    struct whereabouts_entry whereabouts;
    uint64_t cost_stream; /* seeds the draws of simulated costs */
    struct arena *arena;
    uint64_t bytes_sent, bytes_received; /* of events */
    uint64_t shared_memory;              /* what it last added to the process's */
    struct pool pool;
    struct pool scratch; /* for what a protocol needs only until the cut */
    struct block_store blocks;
};

static inline struct worker *worker_of(const prn_lp *lp)
{
    return (struct worker *)lp;
}

/* Opens a worker, calls `body`, and frees everything, also when memory runs out. */
int worker_host(prn_sim *sim, prn_node *node, int (*body)(struct worker *worker, void *context),
                void *context);

/* Links, a protocol's tables and the queue's entries count once they are large. */
static inline size_t tables_counted(size_t bytes)
{
    enum { FIXED_BYTES = 256 << 10 };
    return bytes > FIXED_BYTES ? bytes - FIXED_BYTES : 0;
}

/* What counts under `--memory`, but for messages in transit. */
static inline size_t worker_memory(const struct worker *worker)
{
    return worker->pool.used + worker->scratch.used +
           tables_counted(worker->queue.count * sizeof(struct entry) + worker->scratch.arrays);
}

/* ---- LPs ---- */

/* Takes up the present placement. */
void worker_follow_placement(struct worker *worker);

static inline bool worker_has_slot(const struct worker *worker, uint32_t slot)
{
    return slot - worker->first_slot < worker->lp_count;
}

static inline bool worker_owns(const struct worker *worker, uint32_t id)
{
    return worker->node_of ? worker->node_of[id] == worker->id : worker_has_slot(worker, id);
}

static inline uint32_t worker_slot(const struct worker *worker, uint32_t id)
{
    return placement_slot(&worker->sim->placement, id);
}

/* An LP's place among this node's, and the LP in such a place. */
static inline uint32_t worker_index(const struct worker *worker, uint32_t id)
{
    return worker_slot(worker, id) - worker->first_slot;
}

static inline uint32_t worker_lp_at(const struct worker *worker, uint32_t index)
{
    return placement_lp(&worker->sim->placement, worker->first_slot + index);
}

static inline struct lp *worker_lp(const struct worker *worker, uint32_t id)
{
    return directory_find(&worker->directory, id);
}

static inline size_t worker_lp_size(const struct worker *worker, uint32_t id)
{
    return simulation_lp_size(worker->sim, id);
}

/* ---- Running handlers. Each leaves the events that it sent in `running.sent`. ---- */

/* Takes over an event that a handler sent. */
typedef void route_function(void *context, struct event *event);

/* The protocol's bytes that last from one cut to the next. They start as zeros. */
static inline void *worker_protocol_state(struct worker *worker, size_t size)
{
    if (!worker->protocol_state)
        worker->protocol_state = pool_array(&worker->pool, 1, size);
    return worker->protocol_state;
}

/* Starts the driver's service, and the clock that measures the run. */
int worker_begin(struct worker *worker, enum prn_service service,
                 const struct prn_component *components, unsigned count);
/* Runs the start handlers, unless that is done. */
void worker_start_lps(struct worker *worker, route_function *route, void *context);
/* Runs the finish handlers, and sums the digest. */
void worker_finish_lps(struct worker *worker);

/* Runs the event handler on `lp`, and leaves its notes in `running.notes`. */
void worker_invoke(struct worker *worker, struct lp *lp, const struct event *event);
/* Frees what that handler sent and noted. */
void worker_discard(struct worker *worker);
/* Undoes the LP's latest event with the model's reverse handler, and frees the event's notes.
 * `before` is what the LP was, without its state. */
void worker_reverse(struct worker *worker, struct lp *lp, const struct event *event,
                    struct note *notes, const struct lp *before);
/* For worker_execute() and worker_commit(). */
void worker_execute_watched(struct worker *worker, struct lp *lp, const struct event *event);
void worker_deliver(struct worker *worker, const struct event *event, struct note *notes);
/* In simulated time, lets `weight` draws of a cost pass. */
void worker_spend(struct worker *worker, const struct distribution *cost, double weight);

static inline void worker_execute(struct worker *worker, struct lp *lp, const struct event *event)
{
    if (LIKELY(--worker->until_watched))
        worker_invoke(worker, lp, event);
    else
        worker_execute_watched(worker, lp, event);
    if (worker->simulated)
        worker_spend(worker, &worker->sim->event_cost, worker->running.weight);
}

static inline void worker_count(struct worker *worker, const struct event *event)
{
    struct counts *counts = &worker->meter.counts;
    counts->committed++;
    counts->last_event_time =
        event->time > counts->last_event_time ? event->time : counts->last_event_time;
}

/* Makes an event final: calls the commit handler, or fails with its error. Frees the notes. */
static inline void worker_commit(struct worker *worker, const struct event *event,
                                 struct note *notes)
{
    if (notes || worker->delivers_all)
        worker_deliver(worker, event, notes);
    else
        worker_count(worker, event);
}

static inline void worker_free(struct worker *worker, struct event *event)
{
    pool_give(&worker->pool, event, event_bytes(event));
}

static inline void worker_route_sent(struct worker *worker, route_function *route, void *context)
{
    for (size_t i = 0; i < worker->running.sent.count; i++)
        route(context, worker->running.sent.items[i]);
}

/* Executes, commits and frees an event that is known to be safe, and routes what it sent. */
static inline void worker_run(struct worker *worker, struct event *event, route_function *route,
                              void *context)
{
    worker_execute(worker, worker_lp(worker, event->target), event);
    worker_commit(worker, event, worker->running.notes);
    worker_free(worker, event);
    worker_route_sent(worker, route, context);
}

/* ---- Moving events ---- */

/* The earliest event if it is before the cut, else NULL. */
static inline struct event *worker_next(struct worker *worker)
{
    struct event *event = queue_first(&worker->queue);
    return event && event->time < worker->cut ? event : NULL;
}

/* Removes the event that queue_first() gave, and prefetches the LP of one that comes soon. */
static inline void worker_pop(struct worker *worker, const struct event *first)
{
    queue_pop(&worker->queue, first);
    const struct event *soon = queue_ahead(&worker->queue, QUEUE_PREFETCH / 3);
    if (soon) {
        const struct lp *lp = worker_lp(worker, soon->target);
        __builtin_prefetch((const unsigned char *)lp - worker->directory.header);
        __builtin_prefetch(lp->state);
    }
}

/* Takes over an event that is not before the cut. */
static inline void worker_defer(struct worker *worker, struct event *event)
{
    if (worker_owns(worker, event->target))
        queue_push(&worker->queue, event);
    else
        POOL_APPEND(&worker->pool, &worker->outbox) = event;
}

/* Sends an event to the node of its target, and frees it. Returns room in the message for `header`
 * bytes of the protocol's, a multiple of 8, or NULL if the run has failed. */
void *worker_send(struct worker *worker, struct event *event, struct prn_stamp stamp,
                  size_t header);
/* prn_receive(), which fails the run on a message from before what was known to be final. It
 * deals with calls for a cut. */
bool worker_receive(struct worker *worker, struct prn_message *message, struct prn_stamp final);
/* A copy of the event that worker_send() put in a message. */
struct event *worker_unpack(struct worker *worker, const struct prn_message *message,
                            size_t header);

/* The usual route, whose context is the worker: the queue, or a message with no header. */
static inline void worker_post(void *context, struct event *event)
{
    struct worker *worker = context;
    if (worker_owns(worker, event->target))
        queue_push(&worker->queue, event);
    else
        worker_send(worker, event, event_stamp(event), 0);
}

/* Runs up to `most` safe events that are before `limit` and the cut, for as long as they need
 * nothing special: no flag, no watch and no simulated cost. Returns how many. */
unsigned worker_run_plain(struct worker *worker, prn_time limit, unsigned most,
                          route_function *send, void *context);
/* The same for any events, which go on by worker_post(). */
unsigned worker_run_before(struct worker *worker, struct prn_stamp limit, unsigned most);
/* Runs every event before the cut in order, on a node that has all the LPs. Returns a status. */
int worker_run_alone(struct worker *worker);

/* How far to go towards a safe bound before the other nodes hear of it. A node that used up all its
 * lookahead in each pass would leave them none to go on with meanwhile. */
enum { FEWEST_IN_A_STRIDE = 48 }; /* events; after fewer, a node goes on to the bound */
struct prn_stamp worker_stride(const struct worker *worker, struct prn_stamp clock,
                               struct prn_stamp safe);

/* ---- Once in each pass of a protocol's loop ---- */

/* Samples progress and memory, and returns the status of the run. The pass executed `ran` events,
 * and `final` is how far this node knows the simulation to be final.
 *
 * If the protocol takes calls, this and worker_receive() may bring `worker->cut` forward. `clock`
 * is then what the node last reported, and no node commits further than its lookahead past GVT. */
int worker_tick(struct worker *worker, unsigned ran, struct prn_stamp clock,
                struct prn_stamp final);
bool worker_takes_calls(const struct worker *worker);
/* prn_wait(), counted as waiting. */
int worker_wait(struct worker *worker, uint64_t nanoseconds);
/* Fails the run because the model itself needs more than `--memory`. */
int worker_out_of_memory(struct worker *worker, uint64_t needed);
/* Fails the run because the system has refused memory, and frees some so that the handler that is
 * running can finish. No other is called after it. */
void worker_refused_memory(struct worker *worker);

#endif
