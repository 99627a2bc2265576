/* The `model` fabric: the C twin of the core, and the firmware compiled for the host. */
#include "cosim/machine.h"

#include "cosim/ap_costs.h"
#include "firmware/firmware.h"

#include <stdlib.h>

static void wake_board(void *context, unsigned port)
{
    struct machine *machine = context;
    if (port >= machine->system->settings.nodes)
        return;
    const struct board *board = &machine->boards[port];
    uint64_t now = twin_cycle(machine->hardware) * machine->minor_cycle;
    scheduler_wake(board->task, now > board->asleep_from ? now : board->asleep_from);
}

static uint64_t twin_time(const struct machine *machine)
{
    return twin_cycle(machine->hardware) * machine->minor_cycle;
}

static void interrupt_host(void *machine, unsigned port)
{
    unit_interrupts(machine, port, twin_time(machine));
}

static void show_output(void *machine, unsigned first, unsigned count,
                        const struct prn_value *vector)
{
    unit_shows(machine, first, count, vector, twin_time(machine));
}

static bool is_fresh(struct machine *machine, unsigned port)
{
    return twin_host_fresh(machine->hardware, port);
}

static void advance(struct machine *machine, uint64_t cycle)
{
    if (cycle > twin_cycle(machine->hardware) && !twin_advance(machine->hardware, cycle))
        system_out_of_memory(machine->system);
}

static void run_twin(struct machine *machine)
{
    struct twin *twin = machine->hardware;
    for (;;) {
        uint64_t due = scheduler_next_due(&machine->scheduler);
        uint64_t cycle = twin_next_event(twin);
        if (!machine->skips_idle && (cycle != TWIN_NEVER || due != NEVER))
            cycle = twin_cycle(twin) + 1;
        if (cycle == TWIN_NEVER || cycle * machine->minor_cycle > due)
            return;
        advance(machine, cycle);
    }
}

/* Whether nobody else can tell when an access is made: it touches a locked or a staged word. */
static bool is_private(const struct machine *machine, struct access access)
{
    if (machine->core.count_bits && access.bus == TWIN_HOST)
        return access.address >= PRN_AP_INPUT || access.address == PRN_UNIT_TIME_HIGH ||
               access.address == PRN_UNIT_TIME_LOW;
    if (access.bus == TWIN_AP)
        return access.address >= PRN_AP_INPUT || access.address == PRN_AP_FIFO;
    return access.bus == TWIN_HOST &&
           (access.address >= PRN_HOST_WORDS || access.address == PRN_HOST_PUSH);
}

static void catch_up(struct machine *machine)
{
    scheduler_settle(&machine->scheduler);
    advance(machine, machine->scheduler.now / machine->minor_cycle);
}

/* What the AP owes is slept off in the same sleep. */
static void sleep_until_woken(struct machine *machine, struct board *board)
{
    if (twin_wake(machine->hardware, board->port))
        return;
    board->asleep_from = scheduler_local_time(&machine->scheduler);
    scheduler_sleep(&machine->scheduler, NEVER);
    board->asleep_from = NEVER;
}

static uint32_t access_twin(struct machine *machine, struct access access)
{
    struct scheduler *scheduler = &machine->scheduler;
    struct twin *twin = machine->hardware;
    struct board *board = access.bus == TWIN_AP ? &machine->boards[access.port] : NULL;
    uint64_t start = scheduler_local_time(scheduler);
    uint64_t free_at =
        board && board->next_edge ? (board->next_edge - 1) * machine->minor_cycle : 0;
    if (free_at > start)
        scheduler->owed += free_at - start;
    if (board && !access.write && access.address == PRN_AP_WAIT)
        sleep_until_woken(machine, board);
    if (!is_private(machine, access))
        catch_up(machine);

    uint32_t value = access.write ? 0 : twin_read(twin, access.bus, access.port, access.address);
    while (access.write &&
           !twin_write(twin, access.bus, access.port, access.address, access.value)) {
        if (!scheduler->owed)
            scheduler->owed = machine->minor_cycle;
        catch_up(machine);
    }

    uint64_t edge = scheduler_local_time(scheduler) / machine->minor_cycle + 1;
    if (board)
        ap_finish_bus_cycle(board, start, edge);
    else
        scheduler->owed = edge * machine->minor_cycle - scheduler->now;
    return value;
}

static void run_up_to(struct board *board, unsigned address)
{
    ap_take_clocks(board, ap_clocks_between(board->program, board->last_address, address));
    board->last_address = address;
}

static uint32_t firmware_read(void *board, uint32_t offset)
{
    run_up_to(board, offset / 4);
    return ap_read(board, offset / 4);
}

static void firmware_write(void *board, uint32_t offset, uint32_t word)
{
    run_up_to(board, offset / 4);
    ap_write(board, offset / 4, word);
}

static void firmware_probe(void *board, uint32_t word)
{
    ap_probe(board, word);
}

static void run_firmware(struct board *board)
{
    struct ap_bus bus = {board, firmware_read, firmware_write, firmware_probe,
                         board->machine->core.data_bits > 32};
    firmware_reset(board->processor, &bus);
    for (;;) {
        board->program = firmware_program(board->processor);
        firmware_pass(board->processor);
    }
}

static int choose(struct machine *machine)
{
    struct twin_config *core = &machine->core;
    if (!core->trees)
        core->trees = core->network == PRN_NETWORK_TARGET ? core->ports : 1;
    core->woke = core->count_bits ? interrupt_host : wake_board;
    core->shown = core->count_bits ? show_output : NULL;
    core->context = machine;
    return PRN_OK;
}

static int build(struct machine *machine)
{
    bool whole = (machine->hardware = twin_new(&machine->core)) != NULL;
    for (unsigned port = 0; whole && port < machine_aps(machine); port++)
        whole = (machine->boards[port].processor = calloc(1, firmware_size())) != NULL;
    return whole ? PRN_OK : system_out_of_memory(machine->system);
}

static void dismantle(struct machine *machine)
{
    for (unsigned port = 0; port < machine->system->settings.nodes; port++)
        free(machine->boards[port].processor);
    twin_free(machine->hardware);
}

static const struct platform platform = {
    .name = "model",
    .max_nodes = PRN_MAX_NODES,
    .choose = choose,
    .build = build,
    .dismantle = dismantle,
    .run_hardware = run_twin,
    .access = access_twin,
    .is_fresh = is_fresh,
    .run_ap = run_firmware,
};

static int open_model(prn_system *system)
{
    return machine_open(system, &platform);
}

static const struct reducer reducer = {SIMULATED_REDUCER(open_model), .can_be_lossless = true};
const struct fabric model_fabric = {&simulated_transport, &reducer};
