#include "engine/balance/balance.h"

#include "engine/balance/folding.h"
#include "engine/balance/move.h"
#include "engine/balance/plan.h"
#include "engine/protocol.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHORTEST_NS = 2000000, /* from one look at the load to the next */
    LONGEST_NS = 32000000,
    SAMPLE_NS = 8000, /* between samples, at least */
    FEWEST_SAMPLES = 64,
    FIRST_CALM_NS = 3000000,
    LONGEST_CALM_NS = 200000000,
    RESTLESS = 8, /* a plan that falls within this many calms was made on too short a view */

    /* Until a move has been timed. */
    MOVE_NS = 50000,
    MOVE_NS_AN_LP = 10,
    MOVE_NS_AN_EVENT = 30,
    MOVE_SHARE = 10, /* a move's gain must repay it within this many times the time so far */
};

static const double LEAST_IMBALANCE = 0.1, LEAST_GAIN = 0.06;

/* What a node shows to node 0 at a cut. The counts are of the whole run. */
struct account {
    _Alignas(128) struct load load;
    uint64_t committed, rolled_back, pending;
    double event_ns; /* lately */
    uint64_t timed_ns, timed_events;
};

/* Node 0's, but for each node's account. */
struct balancer {
    struct folding folding;
    uint32_t *first_slot; /* of each LP; NULL where that is its number */
    uint32_t first[PRN_MAX_NODES + 1];
    uint16_t *plan;    /* each first slot's node, were all nodes active */
    uint16_t *node_of; /* by number, as folded */
    ARRAY(struct plan_sample) samples;

    struct throughput stretch; /* since the last look */
    prn_time since;            /* of the same */
    uint64_t resumed_ns;       /* when the nodes left the last cut; 0 before the first */
    double interval_ns, move_ns, run_ns;
    double calm_ns;  /* how long a plan stands at least; it grows while plans follow each other */
    double stood_ns; /* how long this one has */
    bool looked;     /* at this cut, so that the samples are spent */
    struct counted {
        uint64_t committed, rolled_back;
        double useful; /* the share of the events since the last look that were not undone */
    } counted[PRN_MAX_NODES];
    struct account accounts[];
};

/* ---- Options ---- */

static const struct prn_choice *balance_choice(size_t index)
{
    static const struct prn_choice CHOICES[] = {[BALANCE_OFF] = {"off", ""},
                                                [BALANCE_ON] = {"on", ""},
                                                [BALANCE_RANDOM] = {"random", ""},
                                                [BALANCE_AUTO] = {"auto", ""}};
    return index < COUNT_OF(CHOICES) ? &CHOICES[index] : NULL;
}

void balance_read_options(prn_sim *sim)
{
    const char *nodes = prn_get(sim->system, "nodes");
    sim->balance = options_choice(&sim->options, "balance", balance_choice);
    sim->folds = !nodes || !strcmp(nodes, "auto");
}

static bool is_on_threads(const prn_sim *sim)
{
    const char *board = prn_get(sim->system, "board"), *bus = prn_get(sim->system, "bus");
    return !strcmp(prn_get(sim->system, "fabric"), "threads") && !(board && *board) &&
           !(bus && *bus);
}

/* The protocols that go by each LP's links are there to be studied, and cuts change their figures.
 */
static bool is_wanted_by_default(const prn_sim *sim)
{
    const char *method = placement_method(sim);
    bool is_asked = options_given(&sim->options, "partition") ||
                    options_given(&sim->options, "pilot") ||
                    options_given(&sim->options, "save-partition");
    return sim->protocol->takes_calls && !is_asked &&
           (!strcmp(method, "block") || !strcmp(method, "round-robin") || !strcmp(method, "metis"));
}

int balance_prepare(prn_sim *sim)
{
    bool possible = move_is_possible(sim) && is_on_threads(sim);
    if (sim->balance == BALANCE_ON && !possible && prn_sim_nodes(sim) > 1)
        prn_warn(sim, "--balance on had no effect: LPs move only on the threads fabric, with "
                      "--reduce global, and where the model does not place them");
    if (sim->balance == BALANCE_AUTO || sim->balance == BALANCE_ON)
        sim->balance = possible && (sim->balance == BALANCE_ON || is_wanted_by_default(sim))
                           ? BALANCE_ON
                           : BALANCE_OFF;
    sim->folds &= sim->balance == BALANCE_ON;
    if (sim->balance != BALANCE_ON)
        return PRN_OK;

    size_t size = sizeof(struct balancer) + sim->placement.nodes * sizeof(struct account);
    sim->balancer = aligned_alloc(_Alignof(struct balancer), size);
    if (!sim->balancer)
        return simulation_out_of_memory(sim);
    memset(sim->balancer, 0, size);
    sim->balancer->interval_ns = SHORTEST_NS;
    sim->balancer->calm_ns = FIRST_CALM_NS;
    folding_open(&sim->balancer->folding, sim->placement.nodes);
    return PRN_OK;
}

void balance_free(prn_sim *sim)
{
    struct balancer *balancer = sim->balancer;
    free(sim->moves.items);
    if (!balancer)
        return;
    free(balancer->first_slot);
    free(balancer->plan);
    free(balancer->node_of);
    free(balancer->samples.items);
    free(balancer);
}

/* When the trace is full, moves are merged in pairs. */
void balance_note_move(struct worker *worker, const struct cut *cut, uint32_t lps)
{
    prn_sim *sim = worker->sim;
    struct move move = {prn_now(worker->node) - worker->meter.began_ns, cut->time, lps};
    for (unsigned node = 0; node < worker->nodes; node++)
        move.active += sim->placement.first[node] < sim->placement.first[node + 1];
    sim->move_count++;
    sim->lps_moved += lps;
    if (sim->moves.count == METER_SAMPLES) {
        sim->moves.count /= 2;
        for (size_t i = 0; i < sim->moves.count; i++) {
            uint64_t both = sim->moves.items[2 * i].lps + sim->moves.items[2 * i + 1].lps;
            sim->moves.items[i] = sim->moves.items[2 * i + 1];
            sim->moves.items[i].lps = both;
        }
    }
    if (sim->trace && !ARRAY_PUSH(&sim->moves, move))
        worker_refused_memory(worker);
}

/* ---- Deciding, on node 0 ---- */

/* At the first look, while the LPs are still where they began. */
static bool remember_placement(struct balancer *balancer, const prn_sim *sim)
{
    const struct placement *placement = &sim->placement;
    balancer->plan = malloc(sim->lps * sizeof *balancer->plan);
    balancer->node_of = malloc(sim->lps * sizeof *balancer->node_of);
    if (placement->slot_of && (balancer->first_slot = malloc(sim->lps * sizeof(uint32_t))))
        memcpy(balancer->first_slot, placement->slot_of, sim->lps * sizeof(uint32_t));
    if (!balancer->plan || !balancer->node_of || (placement->slot_of && !balancer->first_slot))
        return false;
    memcpy(balancer->first, placement->first, sizeof balancer->first);
    for (unsigned node = 0; node < placement->nodes; node++) {
        for (uint32_t slot = placement->first[node]; slot < placement->first[node + 1]; slot++)
            balancer->plan[slot] = (uint16_t)node;
    }
    return true;
}

static uint32_t first_slot_of(const struct balancer *balancer, uint32_t id)
{
    return balancer->first_slot ? balancer->first_slot[id] : id;
}

static void add_stretch(struct balancer *balancer, uint64_t now)
{
    double elapsed = balancer->resumed_ns ? (double)(now - balancer->resumed_ns) : 0;
    balancer->stretch.ns += elapsed;
    balancer->run_ns += elapsed;
}

static void close_accounts(struct balancer *balancer, const prn_sim *sim, const struct cut *cut)
{
    double pending = 0;
    for (unsigned node = 0; node < sim->placement.nodes; node++) {
        const struct account *account = &balancer->accounts[node];
        struct counted *counted = &balancer->counted[node];
        double committed = (double)(account->committed - counted->committed);
        double undone = (double)(account->rolled_back - counted->rolled_back);
        *counted = (struct counted){account->committed, account->rolled_back,
                                    (committed + 1) / (committed + undone + 1)};
        balancer->stretch.events += committed;
        balancer->stretch.busy_ns += committed * account->event_ns;
        pending += (double)account->pending;
    }
    balancer->stretch.ticks = (double)(cut->time - balancer->since);
    if (!sim->move_count)
        balancer->move_ns = MOVE_NS +
                            MOVE_NS_AN_LP * ((double)sim->lps + (double)sim->links.count / 2) +
                            MOVE_NS_AN_EVENT * pending;
}

/* A sample may have been interrupted, so none counts for more than the third longest. Events that
 * are really long, and that matter, come more often. */
static float longest_believed(const struct load *load)
{
    float longest[3] = {0};
    for (uint32_t i = 0; i < load->count; i++) {
        float ns = load->samples[i].ns;
        for (size_t rank = 0; rank < COUNT_OF(longest); rank++) {
            float shorter = fminf(ns, longest[rank]);
            longest[rank] = fmaxf(ns, longest[rank]);
            ns = shorter;
        }
    }
    return longest[load->count < COUNT_OF(longest) ? 0 : COUNT_OF(longest) - 1];
}

/* The samples of the last look stay, as the earlier half of the windows. */
static bool collect_samples(struct balancer *balancer, const prn_sim *sim)
{
    enum { HALF = PLAN_WINDOWS / 2 };
    size_t kept = 0;
    for (size_t i = 0; i < balancer->samples.count; i++) {
        struct plan_sample sample = balancer->samples.items[i];
        if (sample.window >= HALF) {
            sample.window -= HALF;
            balancer->samples.items[kept++] = sample;
        }
    }
    balancer->samples.count = kept;
    for (unsigned node = 0; node < sim->placement.nodes; node++) {
        const struct load *load = &balancer->accounts[node].load;
        if (!ARRAY_RESERVE(&balancer->samples, balancer->samples.count + load->count))
            return false;
        float most = longest_believed(load);
        for (const struct load_sample *taken = load->samples; taken < load->samples + load->count;
             taken++) {
            double share = taken->time > balancer->since ? (double)(taken->time - balancer->since) /
                                                               (balancer->stretch.ticks + 1)
                                                         : 0;
            balancer->samples.items[balancer->samples.count++] = (struct plan_sample){
                first_slot_of(balancer, taken->target), first_slot_of(balancer, taken->sender),
                HALF + (uint32_t)fmin(share * HALF, HALF - 1), fminf(taken->ns, most),
                taken->events * (float)balancer->counted[node].useful};
        }
    }
    return true;
}

static bool improve_plan(struct balancer *balancer, const prn_sim *sim)
{
    struct plan_input input = {.samples = balancer->samples.items,
                               .count = balancer->samples.count,
                               .lps = sim->lps,
                               .first = balancer->first,
                               .lp_bytes = sim->lp_bytes / sim->lps,
                               .nodes = sim->placement.nodes,
                               .active = balancer->folding.active};
    double least_gain = LEAST_GAIN + balancer->move_ns / (MOVE_SHARE * balancer->run_ns);
    return input.active > 1 && input.count >= FEWEST_SAMPLES &&
           plan_imbalance(&input, balancer->plan) > LEAST_IMBALANCE &&
           plan_improve(&input, least_gain, balancer->plan);
}

/* A trial of more threads starts with the best plan for them. Otherwise a better plan comes before
 * a trial, which would be unfair to the present number. */
static bool decide(struct balancer *balancer, const prn_sim *sim)
{
    struct folding *folding = &balancer->folding;
    unsigned active = folding->active;
    balancer->stood_ns += balancer->stretch.ns;
    if (!folding_is_trying(folding) && balancer->stood_ns >= balancer->calm_ns &&
        improve_plan(balancer, sim)) {
        bool soon = balancer->stood_ns < RESTLESS * balancer->calm_ns;
        balancer->calm_ns =
            fmin(fmax(balancer->calm_ns * (soon ? 2 : 0.5), FIRST_CALM_NS), LONGEST_CALM_NS);
        balancer->stood_ns = 0;
        folding_restart(folding);
        return true;
    }
    if (sim->folds)
        folding_update(folding, balancer->stretch, balancer->move_ns);
    if (folding->active > active && folding_is_trying(folding))
        improve_plan(balancer, sim);
    return folding->active != active;
}

/* Returns each LP's new node, or NULL. */
static const uint16_t *look(struct worker *worker, const struct cut *cut)
{
    const prn_sim *sim = worker->sim;
    struct balancer *balancer = sim->balancer;
    add_stretch(balancer, meter_wall_ns());
    balancer->looked = balancer->stretch.ns >= 0.75 * balancer->interval_ns;
    if (!balancer->looked)
        return NULL;
    close_accounts(balancer, sim, cut);
    if ((!balancer->plan && !remember_placement(balancer, sim)) ||
        !collect_samples(balancer, sim)) {
        worker_refused_memory(worker);
        return NULL;
    }
    bool changed = decide(balancer, sim);
    balancer->stretch = (struct throughput){0};
    balancer->since = cut->time;
    double longer = fmin(1.5 * balancer->interval_ns, LONGEST_NS);
    double shortest = fmin(fmax(SHORTEST_NS, balancer->calm_ns / 2), LONGEST_NS);
    balancer->interval_ns = folding_is_trying(&balancer->folding) ? SHORTEST_NS
                            : changed                             ? shortest
                                                                  : fmax(longer, shortest);
    balancer->interval_ns = fmax(balancer->interval_ns, 2 * balancer->move_ns);

    for (uint32_t id = 0; changed && id < sim->lps; id++)
        balancer->node_of[id] = (uint16_t)plan_fold(balancer->plan[first_slot_of(balancer, id)],
                                                    worker->nodes, balancer->folding.active);
    return changed ? balancer->node_of : NULL;
}

/* ---- At a cut ---- */

static bool wanted(const prn_sim *sim)
{
    return sim->balancer;
}

static void ask_for_cut(const struct balancer *balancer, struct cut *cut)
{
    uint64_t left = (uint64_t)(balancer->interval_ns - balancer->stretch.ns);
    cut->within_ns = left < cut->within_ns ? left : cut->within_ns;
}

static int begin(struct worker *worker, struct cut *cut)
{
    struct balancer *balancer = worker->sim->balancer;
    worker->load = &balancer->accounts[worker->id].load;
    worker->load->stride = 1;
    if (worker->id == 0) {
        balancer->since = cut->time;
        ask_for_cut(balancer, cut);
    }
    return PRN_OK;
}

/* The first stretch is left out, since it has the start handlers. */
static void time_events(struct account *account, const struct meter *meter)
{
    enum { ENOUGH_NS = 100000 };
    uint64_t ns = meter->counts.phase_ns[PHASE_EVENTS] - account->timed_ns;
    uint64_t events = meter->timed_events - account->timed_events;
    if (account->timed_ns && (!events || ns < ENOUGH_NS))
        return;
    if (account->timed_ns)
        account->event_ns = (double)ns / (double)events;
    account->timed_ns += ns;
    account->timed_events += events;
}

static int at(struct worker *worker, struct cut *cut)
{
    struct balancer *balancer = worker->sim->balancer;
    struct account *account = &balancer->accounts[worker->id];
    if (cut->last)
        return PRN_OK;
    account->committed = worker->meter.counts.committed;
    account->rolled_back = worker->meter.counts.rolled_back;
    account->pending = worker->queue.count;
    time_events(account, &worker->meter);
    if (cut_barrier(worker))
        return prn_status(worker->node);

    const uint16_t *node_of = worker->id == 0 ? look(worker, cut) : NULL;
    uint64_t began_ns = meter_wall_ns();
    uint32_t moved;
    if (move_lps(worker, node_of, &moved))
        return prn_status(worker->node);
    if (balancer->looked) {
        double between = fmax(SAMPLE_NS, balancer->interval_ns / LOAD_SAMPLES * 1.5);
        account->load.count = 0;
        account->load.stride =
            1 + (account->event_ns > 0 ? (uint32_t)(between / (account->event_ns + 10)) : 0);
        worker->until_watched = 1;
    }
    if (worker->id != 0)
        return PRN_OK;

    balancer->resumed_ns = meter_wall_ns();
    if (moved) {
        /* A move that was interrupted must not put off all later ones. */
        balancer->move_ns = fmin((double)(balancer->resumed_ns - began_ns), 2 * balancer->move_ns);
        balance_note_move(worker, cut, moved);
    }
    ask_for_cut(balancer, cut);
    return PRN_OK;
}

const struct cut_client BALANCING = {wanted, begin, at};
