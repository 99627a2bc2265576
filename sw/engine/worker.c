#include "engine/worker.h"

#include "engine/protocol.h"
#include "support/quantity.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

static void open_worker(struct worker *worker)
{
    prn_sim *sim = worker->sim;
    struct pool *pool = &worker->pool;
    size_t own_bytes = 0;
    worker->nodes = 1;
    worker->lp_count = sim->lps;
    if (worker->node) {
        own_bytes = sim->protocol->lp_bytes;
        worker->id = prn_id(worker->node);
        worker->nodes = sim->placement.nodes;
        worker->simulated = prn_is_simulated(sim->system);
        worker->first_slot = sim->placement.first[worker->id];
        worker->lp_count = sim->placement.first[worker->id + 1] - worker->first_slot;
    }
    worker->cost_stream = random_stream(~sim->seed, worker->id);
    worker->lp_size = simulation_lp_size(sim);
    worker->lp_stride = own_bytes + worker->lp_size;
    worker->lps =
        (unsigned char *)pool_array(pool, worker->lp_count, worker->lp_stride) + own_bytes;
    pool->used += worker->lp_count * worker->lp_stride;
    queue_open(&worker->queue, pool);

    worker->meter.counts.lps = worker->lp_count;
    if (sim->trace && worker->node) {
        worker->meter.trace = pool_array(pool, 1, trace_size(worker->nodes));
        worker->meter.lp_events = pool_array(pool, worker->lp_count, sizeof(uint64_t));
    }
}

static int fail_without_memory(prn_sim *sim, prn_node *node)
{
    const char *cause = "out of memory: the system refused to give more";
    return node ? prn_fail(node, "%s", cause) : error_set(&sim->error, PRN_FAILED, "%s", cause);
}

static int guarded(struct worker *worker, int (*body)(struct worker *, void *), void *context)
{
    if (setjmp(worker->pool.exhausted))
        return fail_without_memory(worker->sim, worker->node);
    open_worker(worker);
    return body(worker, context);
}

int worker_host(prn_sim *sim, prn_node *node, int (*body)(struct worker *, void *), void *context)
{
    /* On cache lines of its own, and away from the neighbours that a prefetcher would pull in. */
    enum { APART = 128 };
    struct worker *worker = aligned_alloc(APART, (sizeof *worker / APART + 1) * APART);
    if (!worker)
        return fail_without_memory(sim, node);
    *worker = (struct worker){.sim = sim, .node = node};
    int status = guarded(worker, body, context);
    pool_close(&worker->pool);
    free(worker);
    return status;
}

int worker_begin(struct worker *worker, enum prn_service service,
                 const struct prn_component *components, unsigned count)
{
    int status = prn_start(worker->node, service, components, count);
    meter_begin(&worker->meter, worker->node);
    return status;
}

static inline void enter(struct worker *worker, enum handler handler, struct lp *lp, uint32_t id,
                         uint32_t slot, struct prn_stamp now)
{
    struct prn_lp *running = &worker->running;
    running->lp = lp;
    running->id = id;
    running->slot = slot;
    running->now = now;
    running->handler = handler;
    running->has_spare_random = false;
    running->weight = 1;
    running->note = NULL;
    running->sent.count = 0;
}

void worker_drop_note(struct worker *worker, struct note *note)
{
    if (note)
        pool_give(&worker->pool, note, sizeof *note + note->size);
}

/* Frees a note, and fails the run if it is an error. */
static void settle(struct worker *worker, struct note *note)
{
    if (note && note->is_error && !worker->failed) {
        worker->failed = true;
        if (worker->node)
            prn_fail(worker->node, "%s", (const char *)note->bytes);
    }
    worker_drop_note(worker, note);
}

void worker_start_lps(struct worker *worker, route_function *route, void *context)
{
    prn_sim *sim = worker->sim;
    struct prn_lp *running = &worker->running;
    for (uint32_t i = 0; i < worker->lp_count && !worker->failed; i++) {
        uint32_t slot = worker->first_slot + i;
        uint32_t id = placement_lp(&sim->placement, slot);
        struct lp *lp = worker_lp(worker, slot);
        lp->digest = XXH3_64bits(&id, sizeof id);
        enter(worker, IN_START, lp, id, slot, (struct prn_stamp){0, 0});
        if (sim->model.start)
            sim->model.start(running, lp->state);
        settle(worker, running->note);
        for (size_t sent = 0; sent < running->sent.count; sent++)
            route(context, running->sent.items[sent]);
    }
}

void worker_finish_lps(struct worker *worker)
{
    prn_sim *sim = worker->sim;
    for (uint32_t i = 0; i < worker->lp_count && !worker->failed; i++) {
        uint32_t slot = worker->first_slot + i;
        struct lp *lp = worker_lp(worker, slot);
        worker->meter.counts.digest += lp->digest;
        if (sim->model.finish) {
            enter(worker, IN_FINISH, lp, placement_lp(&sim->placement, slot), slot,
                  (struct prn_stamp){sim->end, 0});
            sim->model.finish(&worker->running, lp->state);
            settle(worker, worker->running.note);
        }
    }
}

static inline struct prn_event show(const struct event *event)
{
    return (struct prn_event){.time = event->time,
                              .lp = event->target,
                              .sender = event->sender,
                              .payload = event->payload,
                              .size = event->size};
}

/* The digest rolls back with the LP, so it ends as a chain over the committed events alone. */
static inline uint64_t chain(uint64_t digest, const struct event *event)
{
    uint64_t head[2] = {event->time,
                        (uint64_t)event->sender << 32 | (uint32_t)event->depth << 16 | event->size};
    digest = XXH3_64bits_withSeed(head, sizeof head, digest);
    return event->size ? XXH3_64bits_withSeed(event->payload, event->size, digest) : digest;
}

void worker_execute(struct worker *worker, struct lp *lp, const struct event *event)
{
    enter(worker, IN_EVENT, lp, event->target, event->slot & ~EVENT_DONE, event_stamp(event));
    lp->digest = chain(lp->digest, event);
    struct prn_event shown = show(event);
    worker->sim->model.event(&worker->running, lp->state, &shown);
}

void worker_deliver(struct worker *worker, const struct event *event, struct note *note)
{
    struct prn_lp *running = &worker->running;
    uint32_t slot = event->slot & ~EVENT_DONE;
    if (worker->meter.lp_events)
        worker->meter.lp_events[slot - worker->first_slot]++;
    if (worker->sim->model.commit && !worker->failed && !(note && note->is_error)) {
        struct prn_event shown = show(event);
        shown.note = note ? note->bytes : NULL;
        shown.note_size = note ? note->size : 0;
        running->handler = IN_COMMIT;
        running->id = event->target;
        running->now = event_stamp(event);
        running->note = NULL;
        worker->sim->model.commit(running, &shown);
        settle(worker, running->note);
    }
    settle(worker, note);
}

void worker_spend(struct worker *worker, const struct distribution *cost, double weight)
{
    uint64_t nanoseconds =
        (uint64_t)(weight * (double)distribution_draw(cost, &worker->cost_stream));
    if (nanoseconds)
        prn_spend(worker->node, nanoseconds);
}

void *worker_send(struct worker *worker, struct event *event, struct prn_stamp stamp, size_t header)
{
    unsigned to = placement_node(&worker->sim->placement, event->slot);
    unsigned char *message = prn_compose(worker->node, to, stamp, header + event_bytes(event));
    if (message) {
        *(struct event *)(message + header) = *event;
        if (event->size)
            memcpy(message + header + sizeof *event, event->payload, event->size);
    }
    worker->meter.counts.messages++;
    if (worker->meter.trace)
        worker->meter.trace->messages_to[to]++;
    worker_free(worker, event);
    return message;
}

bool worker_receive(struct worker *worker, struct prn_message *message, struct prn_stamp final)
{
    if (!prn_receive(worker->node, message))
        return false;
    if (LIKELY(!prn_before(message->stamp, final)))
        return true;
    prn_fail(worker->node,
             "synchronisation is broken: node %u received a message for time %.15g from node %u, "
             "after all before %.15g was said to be final",
             worker->id, simulation_units(worker->sim, message->stamp.time), message->from,
             simulation_units(worker->sim, final.time));
    return false;
}

struct event *worker_unpack(struct worker *worker, const struct prn_message *message, size_t header)
{
    const struct event *packed = (const void *)((const unsigned char *)message->data + header);
    struct event *event = pool_take(&worker->pool, event_bytes(packed));
    *event = *packed;
    if (packed->size)
        memcpy(event->payload, packed->payload, packed->size);
    return event;
}

int worker_out_of_memory(struct worker *worker, uint64_t needed)
{
    return prn_fail(worker->node,
                    "out of memory: the LPs and their pending events need %s or more, and "
                    "--memory is %s",
                    quantity((double)needed, UNIT_BYTES).text,
                    quantity((double)worker->sim->memory, UNIT_BYTES).text);
}

int worker_tick(struct worker *worker, unsigned ran, struct prn_stamp clock, struct prn_stamp final)
{
    prn_sim *sim = worker->sim;
    struct meter *meter = &worker->meter;
    meter_pass(meter, ran,
               (struct sample){.clock = clock.time,
                               .final = final.time,
                               .rolled_back = meter->counts.rolled_back,
                               .memory = worker->pool.used});
    if (worker->id == 0 && meter->timing)
        atomic_store_explicit(&sim->progress, final.time, memory_order_relaxed);
    if (worker->pool.used > sim->memory && !(sim->memory_is_set && sim->protocol->shares_memory))
        return worker_out_of_memory(worker, worker->pool.used);
    return prn_status(worker->node);
}

int worker_wait(struct worker *worker, uint64_t nanoseconds)
{
    enum phase phase = meter_phase(&worker->meter, PHASE_WAITING);
    int status = prn_wait(worker->node, nanoseconds);
    meter_phase(&worker->meter, phase);
    return status;
}
