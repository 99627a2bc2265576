/* A run, from reading its options to gathering what the nodes found. */
#include "engine/balance/balance.h"
#include "engine/cuts.h"
#include "engine/figures.h"
#include "engine/optimism/saving.h"
#include "engine/protocol.h"
#include "engine/study/study.h"
#include "support/parse.h"
#include "support/quantity.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int driver_status(prn_sim *sim, int status)
{
    return status ? error_set(&sim->error, status, "%s", prn_error(sim->system)) : PRN_OK;
}

static bool driver_option_is(const prn_sim *sim, const char *option, const char *value)
{
    const char *text = prn_get(sim->system, option);
    return text && !strcmp(text, value);
}

static uint64_t default_memory(void)
{
    return (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE) / 2;
}

static bool is_auto(const struct options *options, const char *name)
{
    return !strcmp(options_text(options, name), "auto");
}

static int64_t read_count(const struct options *options, const char *name, uint64_t least,
                          uint64_t most)
{
    return is_auto(options, name) ? AUTO : (int64_t)options_integer(options, name, least, most);
}

static void read_tuning(struct tuning *tuning, const struct options *options)
{
    enum { WIDEST_WINDOW = 1 << 30, LONGEST_PILOT = 100000000 };
    tuning->optimism = read_count(options, "optimism", 1, WIDEST_WINDOW);
    tuning->save_every = read_count(options, "save-every", 1, SAVING_MOST_EVENTS);
    tuning->pilot = read_count(options, "pilot", 0, LONGEST_PILOT);
    for (size_t i = 0; protocol_at(i); i++) {
        if (protocol_at(i)->check_options)
            protocol_at(i)->check_options(options);
    }
}

static void warn_if_given(prn_sim *sim, const char *option)
{
    if (options_given(&sim->options, option) && !is_auto(&sim->options, option))
        prn_warn(sim, "--%s was not used: %s has no such setting", option,
                 sim->protocol->choice.name);
}

/* A sequential run takes any other's options in silence, since it is that run's reference. */
static void warn_of_unused_tuning(prn_sim *sim)
{
    if (sim->error.status || sim->protocol->one_node)
        return;
    if (!sim->protocol->saves_state) {
        warn_if_given(sim, "optimism");
        warn_if_given(sim, "save-every");
    }
    for (size_t i = 0; protocol_at(i); i++) {
        const struct prn_option *option = protocol_at(i)->options;
        for (; protocol_at(i) != sim->protocol && option && option->name; option++)
            warn_if_given(sim, option->name);
    }
}

static int read_options(prn_sim *sim)
{
    const struct options *options = &sim->options;
    sim->protocol = protocol_at(options_choice(options, "protocol", prn_protocol));
    sim->memory_is_set = options_given(options, "memory");
    sim->memory = sim->memory_is_set ? options_size(options, "memory") : default_memory();
    read_tuning(&sim->tuning, options);
    warn_of_unused_tuning(sim);
    balance_read_options(sim);
    sim->trace = options_switch(options, "trace");
    options_distribution(options, "event-cost", &sim->event_cost);
    options_distribution(options, "save-cost", &sim->save_cost);
    options_distribution(options, "rollback-cost", &sim->rollback_cost);
    options_distribution(options, "control-cost", &sim->control_cost);
    return sim->error.status;
}

static int open_system(prn_sim *sim)
{
    /* The number that was asked for must still be a legal one. MPI's is not ours to choose. */
    uint64_t nodes = 1;
    const char *asked = prn_get(sim->system, "nodes");
    bool legal = !asked || !strcmp(asked, "auto") ||
                 (parse_integer(asked, &nodes) && nodes >= 1 && nodes <= PRN_MAX_NODES);
    if (sim->protocol->one_node && legal && !prn_is_distributed(sim->system))
        prn_set(sim->system, "nodes", "1");

    if (driver_status(sim, prn_open(sim->system)))
        return sim->error.status;
    parse_integer(prn_get(sim->system, "seed"), &sim->seed);
    sim->targeted = sim->protocol->uses_targets && !driver_option_is(sim, "reduce", "global");
    if (!sim->targeted && !sim->protocol->one_node && !driver_option_is(sim, "reduce", "global"))
        prn_warn(sim, "--reduce %s was not used: %s reduces over all nodes",
                 prn_get(sim->system, "reduce"), sim->protocol->choice.name);
    for (unsigned node = prn_nodes(sim->system); node-- > 0;) {
        if (prn_runs_here(sim->system, node)) {
            sim->first_local = node;
            sim->local_nodes++;
        }
    }

    /* The papers' Time Warp saves every state. And what is sent for good cannot be cancelled back.
     */
    if (is_auto(&sim->options, "safe-events"))
        sim->runs_safe_events = !prn_is_simulated(sim->system) && !sim->memory_is_set;
    else
        sim->runs_safe_events = options_switch(&sim->options, "safe-events");
    if (sim->runs_safe_events && sim->memory_is_set)
        prn_refuse(sim, "give --safe-events on or --memory, not both");
    return sim->error.status;
}

static int set_up_model(prn_sim *sim)
{
    sim->stage = SIM_SETUP;
    int status = identity_watch_setup(sim);
    if (status)
        return error_set(&sim->error, status, "the setup of %s failed", sim->model.name);
    if (!sim->ticks_per_unit)
        prn_declare_time(sim, 1, INFINITY);
    if (!sim->lps)
        prn_refuse(sim, "the model %s declares no LPs", sim->model.name);
    if (sim->external && sim->protocol->saves_state && !sim->model.reverse)
        prn_refuse(
            sim,
            "the model %s has state that the engine cannot save, and no reverse handler; use "
            "--protocol conservative or sequential",
            sim->model.name);
    if (sim->error.status || simulation_seal_links(sim))
        return sim->error.status;

    sim->lp_bytes = sim->state_sizes ? 0 : (double)sim->lps * (double)simulation_lp_size(sim, 0);
    for (uint32_t lp = 0; sim->state_sizes && lp < sim->lps; lp++)
        sim->lp_bytes += (double)simulation_lp_size(sim, lp);
    double needed = sim->lp_bytes;
    bool spread = prn_is_distributed(sim->system) && !sim->memory_is_set;
    if (needed > (double)sim->memory * (spread ? prn_nodes(sim->system) : 1))
        error_set(
            &sim->error, PRN_FAILED, "out of memory: the LPs alone need %s, and --memory is %s",
            quantity(needed, UNIT_BYTES).text, quantity((double)sim->memory, UNIT_BYTES).text);
    sim->stage = SIM_RUNNING;
    atomic_store(&sim->progress_end, sim->end);
    return sim->error.status;
}

/* If no link crosses nodes, one from a node to itself says that the links are known. */
static int connect_nodes(prn_sim *sim)
{
    if (!sim->targeted || !sim->links.first)
        return PRN_OK;
    int status = PRN_OK;
    bool crosses = false;
    for (size_t i = 0; i < sim->links.count && !status; i++) {
        unsigned from = placement_node_of_lp(&sim->placement, sim->links.items[i].from);
        unsigned to = placement_node_of_lp(&sim->placement, sim->links.items[i].to);
        if (from != to)
            status = prn_connect(sim->system, from, to);
        crosses |= from != to;
    }
    return driver_status(sim, crosses ? status : prn_connect(sim->system, 0, 0));
}

static void take_counts(void *context, unsigned from, const void *data, size_t size)
{
    struct gathered *gathered = context;
    memcpy(&gathered->counts[from], data, size);
}

static void take_trace(void *context, unsigned from, const void *data, size_t size)
{
    struct gathered *gathered = context;
    memcpy(gathered->traces + from * size, data, size);
}

static void find_busiest(const struct worker *worker)
{
    struct busy_lp *busiest = worker->meter.trace->busiest;
    for (uint32_t i = 0; i < worker->lp_count; i++) {
        uint32_t id = worker_lp_at(worker, i);
        struct busy_lp moving = {worker->sim->lp_events[id], id};
        for (size_t rank = 0; rank < METER_BUSIEST; rank++) {
            if (moving.events > busiest[rank].events) {
                struct busy_lp displaced = busiest[rank];
                busiest[rank] = moving;
                moving = displaced;
            }
        }
    }
}

static int work(struct worker *worker, void *gathered)
{
    prn_sim *sim = worker->sim;
    prn_node *node = worker->node;
    struct meter *meter = &worker->meter;
    int status = identity_compare_ranks(worker);
    if (status || (status = cuts_run(worker)))
        return status;
    meter_end(meter, (struct sample){.clock = UINT64_MAX,
                                     .final = UINT64_MAX,
                                     .rolled_back = meter->counts.rolled_back,
                                     .memory = worker_memory(worker)});
    if (worker->pool.peak > meter->counts.peak_memory)
        meter->counts.peak_memory = worker->pool.peak;
    meter->counts.lps = worker->lp_count;
    worker_finish_lps(worker);

    status = prn_gather(node, &meter->counts, sizeof meter->counts, take_counts, gathered);
    if (!status && sim->trace) {
        find_busiest(worker);
        status = prn_gather(node, meter->trace, trace_size(worker->nodes), take_trace, gathered);
    }
    if (!status && sim->model.collect)
        status = records_gather(worker, &sim->records, &worker->records);
    return status ? status : event_log_gather(worker);
}

static int host(prn_node *node, void *context)
{
    struct gathered *gathered = context;
    return worker_host(gathered->sim, node, work, gathered);
}

static int report(prn_sim *sim, const struct gathered *gathered)
{
    sim->stage = SIM_REPORTING;
    for (unsigned node = 0; node < gathered->nodes; node++) {
        for (unsigned tally = 0; tally < PRN_TALLIES; tally++)
            sim->totals[tally] += gathered->counts[node].tallies[tally];
    }
    if (study_before_report(sim) || records_collect(sim))
        return sim->error.status;
    if (sim->model.report && sim->model.report(sim, sim->shared))
        return prn_refuse(sim, "the report of %s failed", sim->model.name);
    return placement_save(sim) ? sim->error.status : figures_write(sim, gathered);
}

static int run_nodes(prn_sim *sim)
{
    struct gathered gathered = {.sim = sim, .nodes = prn_nodes(sim->system)};
    gathered.counts = calloc(gathered.nodes, sizeof *gathered.counts);
    gathered.traces = sim->trace ? calloc(gathered.nodes, trace_size(gathered.nodes)) : NULL;
    if (!gathered.counts || (sim->trace && !gathered.traces))
        simulation_out_of_memory(sim);
    else if (!driver_status(sim, prn_run(sim->system, host, &gathered)) && !sim->error.status &&
             prn_is_root(sim->system))
        report(sim, &gathered);
    free(gathered.counts);
    free(gathered.traces);
    return sim->error.status;
}

static int make_room_for_lps(prn_sim *sim)
{
    const uint32_t *first = sim->placement.first + sim->first_local;
    if (sim->resumable)
        arena_fix(&sim->arena, sim->first_local / sim->local_nodes, prn_sim_processes(sim));
    if (!directory_open(&sim->directory, sim, &sim->arena, first[0],
                        first[sim->local_nodes] - first[0]) ||
        (sim->trace && !(sim->lp_events = calloc(sim->lps, sizeof *sim->lp_events))))
        return simulation_out_of_memory(sim);
    return PRN_OK;
}

int prn_sim_run(prn_sim *sim)
{
    if (!sim)
        return PRN_FAILED;
    if (sim->stage != SIM_NEW)
        return prn_refuse(sim, "a simulation runs only once");
    uint64_t began_ns = meter_wall_ns();
    if (sim->error.status || study_before_opening(sim) || read_options(sim) || open_system(sim) ||
        set_up_model(sim) || study_after_setup(sim) || place_lps(sim) || connect_nodes(sim) ||
        (sim->protocol->prepare && sim->protocol->prepare(sim)) || balance_prepare(sim) ||
        make_room_for_lps(sim)) {
        prn_abandon(sim->system, sim->error.status, sim->error.text);
        return study_after_run(sim);
    }
    sim->setup_ns = meter_wall_ns() - began_ns;
    run_nodes(sim);
    directory_close(&sim->directory);
    arena_close(&sim->arena);
    sim->stage = SIM_DONE;
    return study_after_run(sim);
}
