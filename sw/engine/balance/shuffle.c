/* `--balance random`: cuts at random times, and random moves there. It is for testing that neither
 * changes a result, of a model or of a protocol. */
#include "engine/balance/balance.h"
#include "engine/balance/move.h"
#include "support/random.h"

#include <stdlib.h>

static bool wanted(const prn_sim *sim)
{
    return sim->balance == BALANCE_RANDOM;
}

/* The next cut is up to a quarter further into the run. Now and then it is called for at once. */
static void plan(struct cut *cut, uint64_t *random)
{
    prn_time now = cut->earliest > cut->time ? cut->earliest : cut->time;
    prn_time span = random_next(random) % (now / 4 + 2) >> random_next(random) % 4;
    prn_time next = time_after(now, 1 + span);
    if (random_next(random) % 4 == 0)
        cut->within_ns = 1 + random_next(random) % 100000;
    cut->next = next < cut->next ? next : cut->next;
}

static int begin(struct worker *worker, struct cut *cut)
{
    uint64_t random = random_stream(worker->sim->seed, cut->time);
    plan(cut, &random);
    return PRN_OK;
}

/* Some of the LPs go to some of the nodes, and at times all of them to one. */
static void scatter(const prn_sim *sim, uint16_t *node_of, uint64_t *random)
{
    uint64_t one_in = 1 + random_next(random) % 3;
    uint64_t nodes = 1 + random_next(random) % sim->placement.nodes;
    for (uint32_t id = 0; id < sim->lps; id++)
        node_of[id] = random_next(random) % one_in ? placement_node_of_lp(&sim->placement, id)
                                                   : random_next(random) % nodes;
}

static int at(struct worker *worker, struct cut *cut)
{
    prn_sim *sim = worker->sim;
    uint64_t random = random_stream(sim->seed, cut->time);
    plan(cut, &random);
    if (cut->last || !move_is_possible(sim))
        return PRN_OK;
    uint16_t *node_of = worker->id == 0 ? calloc(sim->lps, sizeof *node_of) : NULL;
    if (node_of)
        scatter(sim, node_of, &random);
    if (worker->id == 0)
        sim->folds = random_next(&random) % 2;
    uint32_t moved;
    int status = move_lps(worker, node_of, &moved);
    free(node_of);
    if (moved)
        balance_note_move(worker, cut, moved);
    return status;
}

const struct cut_client SHUFFLING = {wanted, begin, at};
