/* Programs the network over its master bus. */
#include "cosim/machine.h"

#include "support/bits.h"

enum { BITS_PER_COMPONENT = 4, PORT_SET_WORDS = PRN_MAX_NODES / 32 };

struct port_set {
    uint32_t words[PORT_SET_WORDS];
};

static const uint32_t opcodes[] = {
    [PRN_SUM] = PRN_OP_SUM,   [PRN_MIN] = PRN_OP_MIN,   [PRN_MAX] = PRN_OP_MAX,
    [PRN_SMIN] = PRN_OP_SMIN, [PRN_SMAX] = PRN_OP_SMAX, [PRN_AND] = PRN_OP_AND,
    [PRN_OR] = PRN_OP_OR,     [PRN_XOR] = PRN_OP_XOR,
};

static uint32_t master_read(struct machine *machine, unsigned address)
{
    return machine->platform->access(machine, (struct access){TWIN_MASTER, false, 0, 0, address});
}

static void master_write(struct machine *machine, unsigned address, uint32_t value)
{
    machine->platform->access(machine, (struct access){TWIN_MASTER, true, 0, value, address});
}

static void add_port(struct port_set *set, unsigned port)
{
    set->words[port / 32] |= UINT32_C(1) << port % 32;
}

static bool has_port(const struct port_set *set, unsigned port)
{
    return set->words[port / 32] >> port % 32 & 1;
}

static void write_port_set(struct machine *machine, unsigned address, const struct port_set *set)
{
    for (unsigned word = 0; word * 32 < machine->core.ports; word++)
        master_write(machine, address + word, set->words[word]);
}

/* Finds the ports that a target reads, and returns the last. */
static unsigned read_row(const struct machine *machine, unsigned component, unsigned target,
                         struct port_set *sources)
{
    const struct layout *layout = machine->layout;
    const uint64_t *row = layout->masks[component] + target * layout->words;
    unsigned last = 0;
    *sources = (struct port_set){0};
    for (unsigned node = 0; node < machine->system->settings.nodes; node++) {
        if (!bits_has(row, node))
            continue;
        unsigned port = layout->port_of[node];
        add_port(sources, port);
        last = port > last ? port : last;
    }
    return last;
}

static uint32_t write_masks(struct machine *machine, unsigned component)
{
    for (unsigned target = 0; target < machine->system->settings.nodes; target++) {
        struct port_set sources;
        read_row(machine, component, target, &sources);
        master_write(machine, PRN_MASTER_ROW,
                     PRN_PLACE(machine->layout->port_of[target], PRN_ROW_TARGET) |
                         PRN_PLACE(component, PRN_ROW_COMPONENT));
        write_port_set(machine, PRN_MASTER_MASK, &sources);
    }
    return PRN_SCOPE_MASKED;
}

/* Every row is a prefix, but all components share one set of groups, and a port reads only to the
 * end of its own. So a group ends where no row of a port so far goes further. */
static uint32_t find_groups(const struct machine *machine, unsigned component,
                            struct port_set *ends)
{
    const uint16_t *port_of = machine->layout->port_of;
    unsigned nodes = machine->system->settings.nodes;
    struct port_set crossed = {0}, sources;
    for (unsigned target = 0; target < nodes; target++) {
        unsigned last = read_row(machine, component, target, &sources);
        for (unsigned port = port_of[target]; port < last; port++)
            add_port(&crossed, port);
    }
    /* The first such component decides. One that its groups would cut short reads all ports. */
    bool decided = has_port(ends, nodes - 1);
    for (unsigned port = 0; port < nodes; port++) {
        if (!decided && !has_port(&crossed, port))
            add_port(ends, port);
        if (has_port(ends, port) && has_port(&crossed, port))
            return PRN_SCOPE_ALL;
    }
    return PRN_SCOPE_PREFIX;
}

static void write_program(struct machine *machine)
{
    const struct layout *layout = machine->layout;
    bool by_groups = machine->core.network == PRN_NETWORK_PREFIX;
    uint32_t ops = 0, scopes = 0;
    struct port_set ends = {0};
    for (unsigned i = 0; i < layout->count; i++) {
        uint32_t scope = !layout->masks[i] ? PRN_SCOPE_ALL
                         : by_groups       ? find_groups(machine, i, &ends)
                                           : write_masks(machine, i);
        ops |= opcodes[layout->ops[i]] << BITS_PER_COMPONENT * i;
        scopes |= scope << BITS_PER_COMPONENT * i;
    }
    if (by_groups)
        write_port_set(machine, PRN_MASTER_ENDS, &ends);
    master_write(machine, PRN_MASTER_OPS, ops);
    master_write(machine, PRN_MASTER_SCOPES, scopes);
    master_write(machine, PRN_MASTER_PROGRAM, PRN_PLACE(layout->count, PRN_PROGRAM_SIZE));
}

/* The layout says where each host is plugged in. */
static void cable_hosts(struct machine *machine)
{
    for (unsigned id = 0; id < machine->system->settings.nodes; id++) {
        struct host *host = &machine->hosts[id];
        struct board *board = &machine->boards[machine->layout->port_of[id]];
        if (host->board != board)
            board->unread = UINT64_MAX >> (64 - HOST_WORDS);
        host->board = board;
        board->host = host;
    }
}

int master_program(prn_node *node, const struct layout *layout)
{
    struct machine *machine = node->system->transport_state;
    machine_suspend(machine);
    machine->layout = layout;
    cable_hosts(machine);
    write_program(machine);
    while (master_read(machine, PRN_MASTER_PROGRAM) & PRN_PROGRAM_BUSY)
        if (system_status(node->system))
            break;
    machine->measures.latency = master_read(machine, PRN_MASTER_LATENCY);
    scheduler_settle(&machine->scheduler);
    return system_status(node->system);
}
