/* The `rtl` fabric: the Verilog core through Verilator, and the firmware on a 68020 for each node.
 */
#include "cosim/bench.h"
#include "cosim/m68020.h"
#include "driver/module.h"
#include "firmware/firmware.h"
#include "firmware/m68k/target.h"
#include "rtl_cores.h"
#include "support/replace.h"

#include <stdlib.h>

#define DECLARE(name) extern const struct verilated_core name;
#define ADDRESS(name) &(name),
EACH_RTL_CORE(DECLARE)
static const struct verilated_core *const cores[] = {EACH_RTL_CORE(ADDRESS)};

enum { BUS_WORDS = 256, PROBE_PAGE_SIZE = 0x1000 };

_Static_assert(AP_PROBE == AP_PORT_BASE + AP_PORT_SIZE, "one window holds the port and the probe");

struct rig {
    struct bench bench;
    struct replacement vcd;
};

/* The smallest that has enough ports. */
static const struct verilated_core *find_core(const struct twin_config *wanted)
{
    const struct verilated_core *best = NULL;
    for (size_t i = 0; i < COUNT_OF(cores); i++) {
        const struct verilated_core *core = cores[i];
        if (core->network == wanted->network && core->data_bits == wanted->data_bits &&
            core->count_bits == wanted->count_bits && core->ports >= wanted->ports &&
            (!best || core->ports < best->ports))
            best = core;
    }
    return best;
}

static int choose(struct machine *machine)
{
    prn_system *system = machine->system;
    struct twin_config *core = &machine->core;
    struct error error = {0};
    if (core->network == TWIN_NETWORK_INTERVAL)
        core->network = PRN_NETWORK_TARGET;
    const struct verilated_core *kind = find_core(core);
    if (!kind)
        return system_fail(system, PRN_INVALID, "the rtl module was built without such a core");
    if (core->lossless)
        return system_fail(system, PRN_INVALID,
                           "--ack single is unsound where output vectors can be lost, as they can "
                           "in the hardware; use --fabric model");
    if (system->settings.vcd && replace_check(system->settings.vcd, &error))
        return system_fail(system, error.status, "%s", error.text);
    core->ports = kind->ports;
    core->trees = kind->trees;
    return PRN_OK;
}

static struct bench *bench_of(const struct machine *machine)
{
    return &((struct rig *)machine->hardware)->bench;
}

static void run_bench(struct machine *machine)
{
    bench_run(bench_of(machine));
}

static uint32_t access_bench(struct machine *machine, struct access access)
{
    return bench_access(bench_of(machine), access);
}

static bool is_fresh(struct machine *machine, unsigned port)
{
    return bench_of(machine)->pins.fresh >> port & 1;
}

static uint32_t cpu_read(void *board, unsigned clocks, uint32_t offset)
{
    ap_take_clocks(board, clocks);
    return ap_read(board, offset / 4 % BUS_WORDS);
}

/* A store to the probe is the simulator's own instrument, and so takes no time. */
static void cpu_write(void *board, unsigned clocks, uint32_t offset, uint32_t value)
{
    ap_take_clocks(board, clocks);
    if (offset == AP_PROBE - AP_PORT_BASE)
        ap_probe(board, value);
    else
        ap_write(board, offset / 4 % BUS_WORDS, value);
}

static void cpu_elapse(void *context, unsigned clocks)
{
    struct board *board = context;
    ap_take_clocks(board, clocks);
    scheduler_settle(&board->machine->scheduler);
}

static void run_cpu(struct board *board)
{
    struct error error = {0};
    m68020_run(board->processor, &error);
    system_fail(board->machine->system, PRN_FAILED, "AP %u: %s", board->port, error.text);
}

static bool fit_cpu(struct board *board, struct error *error)
{
    struct image rom = firmware_rom();
    struct m68020_board wiring = {
        .rom_image = rom.bytes,
        .rom_image_size = rom.size,
        .rom = {AP_ROM_BASE, AP_ROM_SIZE},
        .ram = {AP_RAM_BASE, AP_RAM_SIZE},
        .registers = {AP_PORT_BASE, AP_PORT_SIZE + PROBE_PAGE_SIZE},
        .read = cpu_read,
        .write = cpu_write,
        .elapse = cpu_elapse,
        .context = board,
    };
    board->processor = m68020_new(&wiring, error);
    return board->processor != NULL;
}

static int build(struct machine *machine)
{
    prn_system *system = machine->system;
    struct error error = {0};
    struct rig *rig = machine->hardware = calloc(1, sizeof *rig);
    if (!rig)
        return system_out_of_memory(system);
    if (system->settings.vcd && replace_begin(&rig->vcd, system->settings.vcd, &error))
        return system_fail(system, error.status, "%s", error.text);
    if (!bench_init(&rig->bench, machine, find_core(&machine->core), rig->vcd.stream))
        return system_out_of_memory(system);
    for (unsigned port = 0; port < machine_aps(machine); port++)
        if (!fit_cpu(&machine->boards[port], &error))
            return system_fail(system, error.status, "%s", error.text);
    return PRN_OK;
}

/* The waveform of a run that failed is kept: it is the one most worth a look. */
static void dismantle(struct machine *machine)
{
    prn_system *system = machine->system;
    struct rig *rig = machine->hardware;
    struct error error = {0};
    if (!rig)
        return;
    for (unsigned port = 0; port < system->settings.nodes; port++) {
        struct m68020 *cpu = machine->boards[port].processor;
        figure_sum(system, "ap_instructions", cpu ? (double)m68020_instructions(cpu) : 0);
        m68020_free(cpu);
    }
    figure_sum(system, "clocked_cycles", (double)rig->bench.clocked);
    bench_destroy(&rig->bench);
    if (rig->vcd.stream && replace_commit(&rig->vcd, &error))
        system_fail(system, PRN_FAILED, "%s", error.text);
    free(rig);
}

static const struct platform platform = {
    .name = "rtl",
    .max_nodes = VERILATED_MAX_PORTS,
    .choose = choose,
    .build = build,
    .dismantle = dismantle,
    .run_hardware = run_bench,
    .access = access_bench,
    .is_fresh = is_fresh,
    .run_ap = run_cpu,
};

static int open_rtl(prn_system *system)
{
    return machine_open(system, &platform);
}

const struct fabric *MODULE_ENTRY(void)
{
    static const struct reducer reducer = {SIMULATED_REDUCER(open_rtl)};
    static const struct fabric rtl_fabric = {&simulated_transport, &reducer};
    return &rtl_fabric;
}
