/* The reducer for a core on a bus. Only the process of node 0 can reach the master. */
#include "fabrics/bus/core.h"

#include "fabrics/patience.h"
#include "prn_registers.h"
#include "support/sized.h"

#include <stdio.h>

enum {
    POLL_NS = 50 * 1000,
    /* Both, since this thread may lose its CPU, and a core in a simulator runs only when asked. */
    PATIENT_LOOKS = 10000,
    PATIENT_NS = 1000 * 1000 * 1000,
    BITS_PER_COMPONENT = 4,
    LEAST_TAG_BITS = 32,
};

int prn_use_bus(prn_system *system, const struct prn_bus *bus)
{
    if (!system)
        return PRN_FAILED;
    if (system->was_tried)
        return system_fail(system, PRN_INVALID, "prn_use_bus() is called after prn_open()");
    if (bus && !sized_copy(&system->bus, sizeof system->bus, bus, bus->size))
        return system_fail(system, PRN_INVALID, "prn_use_bus() has fields of a later version");
    if (!bus || !system->bus.read || !system->bus.write)
        return system_fail(system, PRN_INVALID, "prn_use_bus() needs `size`, `read` and `write`");
    return system_status(system);
}

bool core_is_overdue(uint64_t *looks, uint64_t *first_look)
{
    uint64_t now = monotonic_nanoseconds();
    if (!(*looks)++)
        *first_look = now;
    return *looks > PATIENT_LOOKS && now - *first_look > PATIENT_NS;
}

/* ---- Programming ---- */

static void write_master(const struct core *core, unsigned address, uint32_t word)
{
    core_write(core, 0, BLOCK_MASTER, address, word);
}

static void write_masks(const struct core *core, const struct layout *layout, unsigned component)
{
    unsigned nodes = core->system->settings.nodes;
    for (unsigned target = 0; target < nodes; target++) {
        const uint64_t *row = layout->masks[component] + (size_t)target * layout->words;
        write_master(core, PRN_MASTER_ROW,
                     PRN_PLACE(target, PRN_ROW_TARGET) | PRN_PLACE(component, PRN_ROW_COMPONENT));
        for (unsigned word = 0; word * 32 < nodes; word++)
            write_master(core, PRN_MASTER_MASK + word, (uint32_t)(row[word / 2] >> word % 2 * 32));
    }
}

static int program_master(const struct core *core, const struct layout *layout)
{
    uint32_t ops = 0, scopes = 0;
    for (unsigned i = 0; i < layout->count; i++) {
        if (layout->masks[i])
            write_masks(core, layout, i);
        ops |= (uint32_t)layout->ops[i] << BITS_PER_COMPONENT * i;
        scopes |= (layout->masks[i] ? PRN_SCOPE_MASKED : PRN_SCOPE_ALL) << BITS_PER_COMPONENT * i;
    }
    write_master(core, PRN_MASTER_OPS, ops);
    write_master(core, PRN_MASTER_SCOPES, scopes);
    write_master(core, PRN_MASTER_PROGRAM, layout->count);

    uint32_t program = PRN_PROGRAM_BUSY;
    for (uint64_t looks = 0, first_look = 0; program & PRN_PROGRAM_BUSY;) {
        if (system_status(core->system) || core_is_overdue(&looks, &first_look))
            return system_fail(core->system, PRN_FAILED, "%s never starts its program", core->name);
        program = core_read(core, 0, BLOCK_MASTER, PRN_MASTER_PROGRAM);
    }
    if (program & PRN_PROGRAM_REFUSED)
        return system_fail(core->system, PRN_INVALID,
                           "%s lacks an operation that this service needs: see its OPERATIONS",
                           core->name);
    return PRN_OK;
}

static int program(prn_node *node, const struct layout *layout)
{
    struct core *core = node->system->reducer_state;
    if (layout->count > core->components)
        return system_fail(core->system, PRN_INVALID,
                           "a vector of %u components is too long for %s, which has %u",
                           layout->count, core->name, core->components);
    core->size = layout->count;
    memset(core->local_ports, 0, core->system->local_count * sizeof *core->local_ports);
    return node->id == 0 ? program_master(core, layout) : PRN_OK;
}

/* ---- Opening ---- */

/* The AP's block is read first: a core with units gives 0 there, but one with neither units nor a
 * host link answers the host's with a bus error. */
static int check_port(struct core *core, unsigned port)
{
    if (core->device && device_map(core->device, port))
        return system_status(core->system);
    uint32_t version = core_read(core, port, BLOCK_AP, PRN_AP_VERSION);
    core->block = version ? BLOCK_AP : BLOCK_HOST;
    if (!version)
        version = core_read(core, port, BLOCK_HOST, PRN_AP_VERSION);

    if (version >> 16 != PRN_CORE_VERSION >> 16)
        return system_fail(core->system, PRN_FAILED,
                           "cannot find %s: the version register of port %u reads 0x%08x",
                           core->name, port, version);
    if (version >> 8 != PRN_CORE_VERSION >> 8)
        return system_fail(core->system, PRN_FAILED,
                           "%s has version %u.%u, and this driver needs version %u", core->name,
                           version >> 8 & 0xff, version & 0xff, PRN_CORE_VERSION >> 8 & 0xff);
    uint32_t found = core_read(core, port, core->block, PRN_AP_PORT);
    if (found != port)
        return system_fail(core->system, PRN_INVALID,
                           "%s has port %u where node %u looks for its own", core->name, found,
                           port);
    return system_status(core->system);
}

static int fit_settings(struct core *core)
{
    prn_system *system = core->system;
    uint32_t widths = core_read(core, system->first_local, core->block, PRN_AP_WIDTHS);
    core->components = PRN_FIELD(widths, PRN_WIDTHS_COMPONENTS);
    if (PRN_FIELD(widths, PRN_WIDTHS_TAG) < LEAST_TAG_BITS)
        return system_fail(system, PRN_FAILED, "%s has tags of %u bits, and the driver needs %d",
                           core->name, PRN_FIELD(widths, PRN_WIDTHS_TAG), LEAST_TAG_BITS);

    unsigned ports = PRN_MAX_NODES;
    if (system->first_local == 0) {
        uint32_t shape = core_read(core, 0, BLOCK_MASTER, PRN_MASTER_SHAPE);
        ports = PRN_FIELD(shape, PRN_SHAPE_PORTS);
        if (!ports)
            return system_fail(system, PRN_FAILED, "%s has no master at port 0", core->name);
        if (system->settings.reduce != REDUCE_GLOBAL &&
            PRN_FIELD(shape, PRN_SHAPE_NETWORK) != PRN_NETWORK_TARGET)
            return system_fail(system, PRN_INVALID,
                               "--reduce %s needs a target-specific network, and %s has none",
                               prn_get(system, "reduce"), core->name);
    }
    return system_fit_hardware(system, core->name, ports, PRN_FIELD(widths, PRN_WIDTHS_DATA));
}

static int open_core(prn_system *system)
{
    struct core *core = system->reducer_state = calloc(1, sizeof *core);
    if (!core)
        return system_out_of_memory(system);
    const char *path = prn_get(system, "bus");
    core->system = system;
    core->bus = system->bus;
    (void)snprintf(core->name, sizeof core->name, "the core on %s",
                   path ? path : "the program's bus");
    if ((path && !(core->device = device_open(system, &core->bus))) ||
        check_port(core, system->first_local) || fit_settings(core))
        return system_status(system);

    unsigned count = system->local_count ? system->local_count : system->settings.nodes;
    for (unsigned i = 1; i < count; i++)
        if (check_port(core, system->first_local + i))
            return system_status(system);
    core->local_ports = aligned_zeros(count, sizeof *core->local_ports);
    return core->local_ports ? PRN_OK : system_out_of_memory(system);
}

static void close_core(prn_system *system)
{
    struct core *core = system->reducer_state;
    if (!core)
        return;
    device_close(core->device);
    free(core->local_ports);
    free(core);
}

/* Without units, the nodes count for themselves. */
static const struct agent *agent(const prn_system *system)
{
    const struct core *core = system->reducer_state;
    return system->settings.ack == ACK_COUNT && core->block == BLOCK_AP ? &counting_agent : NULL;
}

const struct reducer bus_reducer = {
    .open = open_core,
    .close = close_core,
    .usual_ack = ACK_COUNT,
    .agent = agent,
    .program = program,
    .has_news = bus_has_news,
    .poll_ns = POLL_NS,
    .port = &bus_direct_port,
    .unit = &bus_unit,
};
