#include "cosim/machine.h"

#include "driver/settings.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum {
    HOST_STACK_SIZE = 8 << 20, /* as a thread's, since it runs the user's code */
    AP_STACK_BYTES = 1 << 20,
    DEFAULT_NODES = 4,
    MOST_FIFO_DEPTH = 32768,
    MOST_COUNT_BITS = 32,
};

static const unsigned networks[] = {
    [REDUCE_GLOBAL] = PRN_NETWORK_GLOBAL,
    [REDUCE_TARGET] = PRN_NETWORK_TARGET,
    [REDUCE_PREFIX] = PRN_NETWORK_PREFIX,
    [REDUCE_INTERVAL] = TWIN_NETWORK_INTERVAL,
};

static struct twin_config core_of(const prn_system *system)
{
    const struct settings *settings = &system->settings;
    const struct options *options = &system->options;
    unsigned ports = settings->nodes < 2 ? 2 : settings->nodes;
    struct twin_config core = {
        .ports = ports,
        .data_bits = settings->data_bits,
        .tag_bits = settings->data_bits,
        .components = PRN_MAX_COMPONENTS,
        .network = networks[settings->reduce],
        .trees = options_given(options, "trees") ? options_integer(options, "trees", 1, ports) : 0,
        .alu_stages = 1,
        .fifo_depth = options_integer(options, "fifo-depth", LINK_LONGEST_ENTRY, MOST_FIFO_DEPTH),
        .host_words = HOST_WORDS,
        .lossless = options_given(options, "loss") ? !options_switch(options, "loss")
                                                   : settings->ack == ACK_SINGLE,
    };
    if (settings->ack == ACK_COUNT) {
        core.count_bits = options_integer(options, "count-bits", 2, MOST_COUNT_BITS);
        core.fifo_depth = core.host_words = 0;
    }
    return core;
}

static int check_units(const struct machine *machine)
{
    prn_system *system = machine->system;
    unsigned bits = machine->core.count_bits;
    if (!bits && options_given(&system->options, "count-bits"))
        return system_fail(system, PRN_INVALID, "--count-bits needs --ack count");
    if (bits && options_given(&system->options, "fifo-depth"))
        return system_fail(system, PRN_INVALID,
                           "--fifo-depth is for the link to an AP, and --ack count has none");
    if (bits && machine->core.lossless)
        return system_fail(system, PRN_INVALID,
                           "--loss off queues outputs for an AP, and --ack count has none");
    if (bits && UINT64_C(1) << bits <= system->settings.nodes)
        return system_fail(system, PRN_INVALID,
                           "--count-bits %u cannot count a message from each of %u nodes", bits,
                           system->settings.nodes);
    return PRN_OK;
}

int machine_open(prn_system *system, const struct platform *platform)
{
    struct settings *settings = &system->settings;
    if (!settings->nodes)
        settings->nodes = DEFAULT_NODES;
    if (settings->nodes > platform->max_nodes)
        return system_fail(system, PRN_INVALID,
                           "the %s fabric has at most %u nodes, not %u; the model fabric has %d",
                           platform->name, platform->max_nodes, settings->nodes, PRN_MAX_NODES);

    struct machine *machine = system->transport_state = malloc(sizeof *machine);
    if (!machine)
        return system_out_of_memory(system);
    *machine = (struct machine){
        .system = system,
        .platform = platform,
        .core = core_of(system),
        .minor_cycle = settings->minor_cycle_ns,
        .ap_clock = settings->ap_clock_ns,
        .skips_idle = options_switch(&system->options, "idle-skip"),
    };
    if (settings_status(system))
        return system_status(system);
    if (machine->core.trees && settings->reduce != REDUCE_TARGET)
        return system_fail(system, PRN_INVALID, "--trees needs --reduce target");
    return check_units(machine) ? system_status(system) : platform->choose(machine);
}

void machine_close(prn_system *system)
{
    free(system->transport_state);
    system->transport_state = NULL;
}

/* A host in the middle of a bus cycle finishes it first. */
static void release_hosts(struct machine *machine)
{
    for (unsigned id = 0; id < machine->system->settings.nodes; id++) {
        struct host *host = &machine->hosts[id];
        if (host->state == HOST_WAITING || host->state == HOST_HELD)
            scheduler_wake(host->task, machine->scheduler.now);
    }
}

/* Runs between any two tasks. */
static void run_hardware(void *context)
{
    struct machine *machine = context;
    if (machine->scheduler.now >= machine->audit.due)
        audit_progress(machine);
    if (system_status(machine->system) && !machine->stopping) {
        machine->stopping = true;
        release_hosts(machine);
    }
    machine->platform->run_hardware(machine);
}

void machine_suspend(struct machine *machine)
{
    audit_end(machine);
    if (machine->measuring)
        machine->measures.nanoseconds += machine->scheduler.now - machine->measured_since;
    machine->measuring = false;
}

/* Loading a program takes each AP its own time, which is no part of the run that follows. So the
 * hosts set off together. */
void machine_started(prn_node *node, bool gvt)
{
    struct host *host = node->transport_state;
    struct machine *machine = host->machine;
    host->held = (struct prn_stamp){0, 0};
    if (++machine->started < machine->system->settings.nodes && !machine->stopping) {
        host->state = HOST_HELD;
        scheduler_sleep(&machine->scheduler, NEVER);
        host->state = HOST_BUSY;
        return;
    }
    machine->started = 0;
    machine->measuring = true;
    machine->measured_since = machine->scheduler.now;
    if (gvt)
        audit_begin(machine);
    release_hosts(machine);
}

static void run_host(void *argument)
{
    struct host *host = argument;
    struct machine *machine = host->machine;
    machine->body(host->node);
    host->state = HOST_FINISHED;
    if (++machine->finished == machine->system->settings.nodes)
        scheduler_pause(&machine->scheduler);
}

static void run_board(void *argument)
{
    struct board *board = argument;
    board->machine->platform->run_ap(board);
}

static bool add_node(struct machine *machine, unsigned id)
{
    struct host *host = &machine->hosts[id];
    struct board *board = &machine->boards[id];
    *host = (struct host){.machine = machine, .node = &machine->system->nodes[id], .board = board};
    *board = (struct board){.machine = machine,
                            .port = id,
                            .host = host,
                            .asleep_from = NEVER,
                            .room = machine->core.fifo_depth};
    host->node->transport_state = host;
    host->task = scheduler_spawn(&machine->scheduler, HOST_STACK_SIZE, run_host, host);
    if (machine->core.count_bits)
        return host->task;
    board->task = scheduler_spawn(&machine->scheduler, AP_STACK_BYTES, run_board, board);
    return host->task && board->task;
}

static int assemble(struct machine *machine)
{
    const struct settings *settings = &machine->system->settings;
    machine->hosts = calloc(settings->nodes, sizeof *machine->hosts);
    machine->boards = calloc(settings->nodes, sizeof *machine->boards);
    bool whole = machine->hosts && machine->boards &&
                 scheduler_init(&machine->scheduler, 2 * settings->nodes, run_hardware, machine) &&
                 host_network_init(&machine->network, settings->nodes, &settings->link_latency,
                                   settings->seed);
    for (unsigned id = 0; whole && id < settings->nodes; id++)
        whole = add_node(machine, id);
    return whole ? PRN_OK : system_out_of_memory(machine->system);
}

static void take_apart(struct machine *machine)
{
    for (unsigned port = 0; machine->boards && port < machine->system->settings.nodes; port++)
        free(machine->boards[port].offers.items);
    host_network_destroy(&machine->network);
    scheduler_destroy(&machine->scheduler);
    free(machine->boards);
    free(machine->hosts);
    memset(&machine->scheduler, 0, sizeof *machine - offsetof(struct machine, scheduler));
}

static void report_figures(const struct machine *machine)
{
    prn_system *system = machine->system;
    const struct measures *measures = &machine->measures;
    const struct samples *acks = &measures->acknowledgments;
    uint64_t cycles = measures->nanoseconds / machine->minor_cycle;
    figure_max(system, "simulated_seconds", (double)measures->nanoseconds / 1e9);
    figure_max(system, "network_cycles", (double)cycles);
    figure_max(system, "minor_cycle_ns", machine->minor_cycle);
    figure_max(system, "latency_cycles", measures->latency);
    figure_samples(system, "gvt_lag_ns", 0, 0, 0);
    figure_samples(system, "ack_ns", acks->count, acks->sum, acks->max);
    figure_sum(system, "ap_passes", (double)measures->passes);
    figure_sum(system, "ap_bus_cycles", (double)measures->accesses);
    figure_sum(system, "ap_busy_seconds", (double)measures->busy / 1e9);
}

static void simulate(struct machine *machine)
{
    scheduler_run(&machine->scheduler);
    if (machine->finished < machine->system->settings.nodes) {
        audit_deadlock(machine);
        scheduler_run(&machine->scheduler); /* for the hosts to return */
    }
    machine_suspend(machine);
    report_figures(machine);
}

int machine_run(prn_system *system, void (*body)(prn_node *node))
{
    struct machine *machine = system->transport_state;
    machine->body = body;
    if (assemble(machine) == PRN_OK) {
        if (machine->platform->build(machine) == PRN_OK)
            simulate(machine);
        machine->platform->dismantle(machine);
    }
    take_apart(machine);
    return system_status(system);
}

const struct transport simulated_transport = {
    .run = machine_run,
    .send = host_send,
    .receive = host_receive,
    .now = host_now,
    .spend = host_spend,
    .wait = host_wait,
    .started = machine_started,
    .observe = host_observe,
};
