/* The options of the acknowledgment algorithms, and the combinations that would be unsound. */
#include "driver/ap/image.h"
#include "driver/ap/state.h"

#include <stdlib.h>

enum {
    DEFAULT_CAPACITY = 255,
    LONGEST_TIME_SLICE = 100000,
    /* The paper counts a time slice in passes of the AP's loop. An AP that sleeps counts time
     * instead, at this many clocks of the 68020 for a pass. */
    PASS_CLOCKS = 100,
    /* Any other CPU is taken to be a small one that shares the network's clock. */
    SOFT_PASS_CYCLES = 400,
    /* An acknowledgment takes well under this many such passes. So while one that has lost patience
     * waits, no other node can lose patience twice. */
    PATIENCE_PER_NODE = 200,
};

static const enum program programs[] = {
    [ACK_TPA] = PROGRAM_TPA,   [ACK_SPA] = PROGRAM_SPA,     [ACK_SPA_FIFO] = PROGRAM_SPA_FIFO,
    [ACK_HOST] = PROGRAM_HOST, [ACK_MIXED] = PROGRAM_MIXED, [ACK_SINGLE] = PROGRAM_SINGLE,
};

static uint32_t minor_cycles(const prn_system *system, uint64_t passes)
{
    if (system->settings.ap_cpu != AP_SIMULATED_68020)
        return (uint32_t)(passes * SOFT_PASS_CYCLES);
    uint64_t ns = passes * PASS_CLOCKS * system->settings.ap_clock_ns;
    return (uint32_t)(ns / system->settings.minor_cycle_ns);
}

static struct program_settings read_settings(const prn_system *system)
{
    const struct options *options = &system->options;
    uint32_t nodes = system->settings.nodes, most = ack_format(nodes).capacity;
    uint32_t capacity = most < DEFAULT_CAPACITY ? most : DEFAULT_CAPACITY;
    if (options_given(options, "list-capacity"))
        capacity = options_integer(options, "list-capacity", 1, most);
    uint64_t time_slice = options_integer(options, "time-slice", 1, LONGEST_TIME_SLICE);
    return (struct program_settings){
        .program = programs[system->settings.ack],
        .nodes = nodes,
        .capacity = capacity,
        .largest_batch = options_switch(options, "batching") ? capacity : 1,
        .first_sequence = options_integer(options, "first-sequence", 0, UINT32_MAX),
        .time_slice = minor_cycles(system, time_slice),
        .patience = minor_cycles(system, (uint64_t)PATIENCE_PER_NODE * nodes),
    };
}

void ap_configure(const prn_node *node, struct ap_host *host)
{
    const prn_system *system = node->system;
    host->settings = read_settings(system);
    if (!host->gvt)
        host->settings.program = PROGRAM_RELAY;
    host->settings.serial = node->service.generation;
    host->settings.node = node->id;
    host->sequence_mask = (UINT32_C(1) << ack_format(host->settings.nodes).sequence_bits) - 1;
    host->piggyback_wait = options_duration(&system->options, "piggyback-wait");
}

static const char *fault_of_single(const prn_system *system)
{
    const struct options *options = &system->options;
    if (!system->reducer->can_be_lossless)
        return "--ack single is unsound where output vectors can be lost, as on this fabric: a "
               "sender would miss acknowledgments. It needs --fabric model, with loss off";
    if (options_given(options, "loss") && options_switch(options, "loss"))
        return "--ack single is unsound with --loss on: a sender would miss acknowledgments";
    if (options_given(options, "trees") &&
        options_integer(options, "trees", 1, PRN_MAX_NODES) < system->settings.nodes)
        return "--ack single is unsound with fewer --trees than nodes: a sender and a receiver "
               "would not see the same outputs";
    return NULL;
}

static const char *fault_of_spa_fifo(const prn_system *system)
{
    if (system->settings.simulated && !distribution_is_constant(&system->settings.link_latency))
        return "--ack spa-fifo needs links that keep order, and a --link-latency that is not "
               "constant reorders messages; --ack spa allows that";
    if (!options_switch(&system->options, "batching"))
        return "--ack spa-fifo keeps only two batches for each sender, so it needs --batching on";
    return NULL;
}

/* So that a missing image is refused before the run. */
static void check_image(prn_system *system, enum program program)
{
    struct program_image found;
    image_find(system, program, &found);
    free(found.allocation);
}

int ap_check(prn_system *system)
{
    (void)read_settings(system);
    (void)options_duration(&system->options, "piggyback-wait");
    const char *fault = NULL;
    if (system->settings.ack == ACK_SINGLE)
        fault = fault_of_single(system);
    else if (system->settings.ack == ACK_SPA_FIFO)
        fault = fault_of_spa_fifo(system);
    if (fault)
        return system_fail(system, PRN_INVALID, "%s", fault);
    check_image(system, programs[system->settings.ack]);
    check_image(system, PROGRAM_RELAY);
    return system_status(system);
}
