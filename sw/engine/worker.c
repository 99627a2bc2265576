#include "engine/worker.h"

#include "engine/poison.h"
#include "engine/protocol.h"
#include "engine/study/study.h"
#include "support/quantity.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { GUARD_BYTES = 32, NAP_NS = 200000 };

/* The least lookahead of a link into this node, or without one, of a link between any two. */
static prn_time lookahead_into(const struct worker *worker)
{
    const struct links *links = &worker->sim->links;
    const struct placement *placement = &worker->sim->placement;
    if (!links->first)
        return worker->nodes > 1 ? links->lookahead : UINT64_MAX;
    prn_time inward = links->has_inward ? links->inward : UINT64_MAX;
    prn_time anywhere = UINT64_MAX;
    for (size_t i = 0; worker->nodes > 1 && i < links->count; i++) {
        struct link link = links->items[i];
        unsigned to = placement_node_of_lp(placement, link.to);
        if (placement_node_of_lp(placement, link.from) == to)
            continue;
        anywhere = link.lookahead < anywhere ? link.lookahead : anywhere;
        if (to == worker->id && link.lookahead < inward)
            inward = link.lookahead;
    }
    return inward != UINT64_MAX && !links->partial ? inward : inward < anywhere ? inward : anywhere;
}

void worker_follow_placement(struct worker *worker)
{
    const struct placement *placement = &worker->sim->placement;
    worker->placed = placement->version;
    worker->first_slot = placement->first[worker->id];
    worker->lp_count = placement->first[worker->id + 1] - worker->first_slot;
    worker->node_of = placement->node_of;
    worker->lookahead = lookahead_into(worker);
}

static void open_worker(struct worker *worker)
{
    prn_sim *sim = worker->sim;
    struct pool *pool = &worker->pool;
    if (worker->node) {
        worker->id = prn_id(worker->node);
        worker->nodes = sim->placement.nodes;
        worker->simulated = prn_is_simulated(sim->system);
        worker->started = sim->resuming;
        worker->delivers_all = sim->model.commit || sim->trace || sim->logs_events;
        worker->observes = sim->study->statistics.declared.count;
        worker->directory = sim->directory;
        worker_follow_placement(worker);
    } else {
        worker->nodes = 1;
        worker->lp_count = sim->lps;
        if (!directory_open(&worker->directory, sim, worker->arena, 0, sim->lps))
            longjmp(pool->exhausted, 1);
    }
    worker->cut = sim->last_time;
    if (!sim->real_time)
        worker->plain_before = sim->last_time < INT64_MAX ? sim->last_time : INT64_MAX;
    worker->until_watched = 1;
    worker->cost_stream = random_stream(~sim->seed, worker->id);
    worker->blocks.guard = poison_is_seen() ? GUARD_BYTES : 0;
    if (!sim->state_sizes)
        pool->used += worker->lp_count * (worker->directory.header + worker_lp_size(worker, 0));
    for (uint32_t i = 0; sim->state_sizes && i < worker->lp_count; i++)
        pool->used += worker->directory.header + worker_lp_size(worker, worker_lp_at(worker, i));
    if (worker->node && worker->id == sim->first_local)
        pool->used += tables_counted(sim->links.count * sizeof(struct link) + sim->table_bytes);
    queue_open(&worker->queue, pool);
    if (sim->trace && worker->node)
        worker->meter.trace = pool_array(pool, 1, trace_size(worker->nodes));
}

static int fail_without_memory(prn_sim *sim, prn_node *node)
{
    return node ? prn_fail(node, OUT_OF_MEMORY) : simulation_out_of_memory(sim);
}

void worker_refused_memory(struct worker *worker)
{
    arena_free_reserve(worker->arena);
    fail_without_memory(worker->sim, worker->node);
    worker->failed = true;
    worker->until_watched = 1;
}

static int guarded(struct worker *worker, int (*body)(struct worker *, void *), void *context)
{
    if (setjmp(worker->pool.exhausted))
        return fail_without_memory(worker->sim, worker->node);
    if (setjmp(worker->scratch.exhausted))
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
    struct arena of_pilot = {0};
    *worker = (struct worker){.sim = sim, .node = node, .arena = node ? &sim->arena : &of_pilot};
    whereabouts_enlist(worker);
    int status = guarded(worker, body, context);
    whereabouts_leave(worker);
    if (!node)
        directory_close(&worker->directory);
    arena_close(&of_pilot);
    pool_close(&worker->scratch);
    pool_close(&worker->pool);
    free(worker);
    return status;
}

int worker_begin(struct worker *worker, enum prn_service service,
                 const struct prn_component *components, unsigned count)
{
    int status = prn_start(worker->node, service, components, count);
    if (!worker->meter.node)
        meter_begin(&worker->meter, worker->node);
    return status;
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
    unsigned to = placement_node_of_lp(&worker->sim->placement, event->target);
    /* An event that is kept for a later run may be due at a time that this network cannot carry. */
    if (UNLIKELY(stamp.time > worker->sim->last_time))
        stamp = (struct prn_stamp){worker->sim->last_time, 0};
    unsigned char *message = prn_compose(worker->node, to, stamp, header + event_bytes(event));
    if (message) {
        *(struct event *)(message + header) = *event;
        if (event->size)
            memcpy(message + header + sizeof *event, event->payload, event->size);
    }
    worker->meter.counts.messages++;
    worker->bytes_sent += event_bytes(event);
    if (worker->meter.trace)
        worker->meter.trace->messages_to[to]++;
    worker_free(worker, event);
    return message;
}

bool worker_receive(struct worker *worker, struct prn_message *message, struct prn_stamp final)
{
    for (;;) {
        if (!prn_receive(worker->node, message))
            return false;
        if (LIKELY(message->size != sizeof(prn_time)))
            break;
        prn_time called = *(const prn_time *)message->data;
        worker->cut = called < worker->cut ? called : worker->cut;
        worker->call_at_ns = 0;
    }
    if (LIKELY(!prn_before(message->stamp, final)) || message->stamp.time >= worker->cut)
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
    worker->bytes_received += event_bytes(packed);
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

struct prn_stamp worker_stride(const struct worker *worker, struct prn_stamp clock,
                               struct prn_stamp safe)
{
    if (worker->simulated || worker->lookahead < 2 || worker->lookahead == UINT64_MAX)
        return safe;
    prn_time half =
        simulation_delay(worker->sim, simulation_length(worker->sim, 0, worker->lookahead) / 2);
    return prn_earlier(safe, simulation_after(worker->sim, clock, half));
}

bool worker_takes_calls(const struct worker *worker)
{
    return worker->alone || (worker->sim->protocol->takes_calls && !worker->sim->targeted);
}

/* The call is a message at this node's clock, and so holds GVT there until all have taken it. No
 * node can therefore have committed an event at the cut that it names. It is the only message so
 * short. */
static void call_for_cut(struct worker *worker, struct prn_stamp clock)
{
    bool alone = worker->alone;
    prn_time cut = time_after(
        alone ? clock.time : simulation_after(worker->sim, clock, worker->longest_lookahead).time,
        1);
    worker->call_at_ns = 0;
    if (cut >= worker->cut)
        return;
    worker->cut = cut;
    for (unsigned to = 0; !alone && to < worker->nodes; to++) {
        if (to != worker->id)
            prn_send(worker->node, to, clock, &cut, sizeof cut);
    }
}

/* Under `--memory`, that of all the nodes of this process. Else only this node's, which costs less.
 */
static uint64_t memory_in_use(struct worker *worker)
{
    uint64_t own = worker_memory(worker);
    if (!worker->sim->memory_is_set)
        return own;
    uint64_t more = own - worker->shared_memory;
    worker->shared_memory = own;
    return atomic_fetch_add_explicit(&worker->sim->memory_used, more, memory_order_relaxed) + more;
}

int worker_tick(struct worker *worker, unsigned ran, struct prn_stamp clock, struct prn_stamp final)
{
    prn_sim *sim = worker->sim;
    struct meter *meter = &worker->meter;
    if (worker->cut < sim->last_time)
        final = prn_earlier(final, (struct prn_stamp){worker->cut, 0});
    meter_pass(meter, ran,
               (struct sample){.clock = clock.time,
                               .final = final.time,
                               .rolled_back = meter->counts.rolled_back,
                               .memory = worker_memory(worker)});
    if (worker->id == 0 && meter->timing)
        atomic_store_explicit(&sim->progress, final.time, memory_order_relaxed);
    if (worker->call_at_ns && meter->timing && !stamp_is_never(clock) &&
        meter_wall_ns() >= worker->call_at_ns)
        call_for_cut(worker, clock);
    if (!(sim->memory_is_set && sim->protocol->shares_memory) &&
        memory_in_use(worker) > sim->memory)
        return worker_out_of_memory(worker, memory_in_use(worker));
    return prn_status(worker->node);
}

int worker_wait(struct worker *worker, uint64_t nanoseconds)
{
    enum phase phase = meter_phase(&worker->meter, PHASE_WAITING);
    int status = prn_wait(worker->node, nanoseconds);
    /* Every output wakes a node, though one that was folded away has nothing to do with it. */
    if (!worker->lp_count && worker->sim->folds)
        nanosleep(&(struct timespec){.tv_nsec = NAP_NS}, NULL);
    meter_phase(&worker->meter, phase);
    return status;
}
