#include "engine/balance/move.h"

#include "engine/cuts.h"
#include "engine/protocol.h"

#include <string.h>

/* Targets are set once, from the links that cross nodes. */
bool move_is_possible(const prn_sim *sim)
{
    return prn_sim_nodes(sim) > 1 && prn_sim_processes(sim) == 1 && !sim->targeted &&
           !sim->declared_nodes;
}

static size_t bytes_of(const struct worker *worker, uint32_t id)
{
    size_t bytes = worker->directory.header + worker_lp_size(worker, id);
    for (const struct block *block = worker_lp(worker, id)->blocks; block; block = block->next)
        bytes += block_bytes(block);
    return bytes;
}

/* Node 0 does this while the others wait. `gained` is of each node's memory, and wraps. */
static uint32_t place_again(struct worker *worker, const uint16_t *node_of, size_t *gained)
{
    prn_sim *sim = worker->sim;
    struct placement *placement = &sim->placement;
    uint32_t moved = 0;
    for (unsigned from = 0; from < placement->nodes; from++) {
        for (uint32_t slot = placement->first[from]; slot < placement->first[from + 1]; slot++) {
            uint32_t id = placement_lp(placement, slot);
            if (node_of[id] == from)
                continue;
            size_t bytes = bytes_of(worker, id);
            gained[from] -= bytes;
            gained[node_of[id]] += bytes;
            if (worker->directory.header)
                memset(lp_header(worker_lp(worker, id)), 0, LP_HEADER);
            moved++;
        }
    }
    if (!moved)
        return 0;

    placement->version++;
    if (sim->tables)
        sim->free_tables(sim->tables);
    sim->tables = NULL;
    if (!placement_set(placement, sim->lps, node_of))
        simulation_out_of_memory(sim);
    if (sim->error.status || (sim->protocol->prepare && sim->protocol->prepare(sim)))
        prn_fail(worker->node, "%s", sim->error.text);
    return moved;
}

static bool take_if_gone(void *context, struct event *event)
{
    struct worker *worker = context;
    if (worker_owns(worker, event->target))
        return false;
    POOL_APPEND(&worker->pool, &worker->outbox) = event;
    return true;
}

int move_lps(struct worker *worker, const uint16_t *node_of, uint32_t *moved)
{
    size_t gained[PRN_MAX_NODES];
    memset(gained, 0, worker->nodes * sizeof *gained);
    *moved = worker->id == 0 && node_of ? place_again(worker, node_of, gained) : 0;
    if (cut_broadcast(worker, gained, worker->nodes * sizeof *gained) || prn_status(worker->node) ||
        worker->placed == worker->sim->placement.version)
        return prn_status(worker->node);
    worker->pool.used += gained[worker->id];
    worker_follow_placement(worker);
    queue_sift(&worker->queue, take_if_gone, worker);
    return cut_exchange(worker);
}
