/* A node's port on the bus: for the agent of its GVT unit, or for the node to work by itself. There
 * are no interrupts, so a node that waits reads the status word. */
#include "fabrics/bus/core.h"

#include "prn_registers.h"
#include "support/reduce.h"

static struct bus_port *port_of(const prn_node *node)
{
    const struct core *core = node->system->reducer_state;
    return &core->local_ports[node->id - node->system->first_local];
}

static uint32_t get(prn_node *node, unsigned address)
{
    const struct core *core = node->system->reducer_state;
    return core_read(core, node->id, core->block, address);
}

static void put(prn_node *node, unsigned address, uint32_t word)
{
    const struct core *core = node->system->reducer_state;
    core_write(core, node->id, core->block, address, word);
}

/* Reads STATUS or LOCK. It gives 0 from a core that has gone wrong, and fails the run. */
static uint32_t get_status(prn_node *node, unsigned address)
{
    const struct core *core = node->system->reducer_state;
    struct bus_port *port = port_of(node);
    uint32_t status = get(node, address);
    bool is_current = status & PRN_STATUS_CURRENT;
    const char *fault = NULL;

    if (status == UINT32_MAX)
        fault = "no longer answers";
    else if (port->is_current &&
             (!is_current || port->number != PRN_FIELD(status, PRN_STATUS_NUMBER)))
        fault = "was reset, stopped or programmed by another during the run";
    else if (!is_current && core_is_overdue(&port->looks, &port->first_look))
        fault = "gives no output";
    if (fault) {
        prn_fail(node, "%s %s, at port %u", core->name, fault, node->id);
        return 0;
    }
    port->is_current = is_current;
    port->number = PRN_FIELD(status, PRN_STATUS_NUMBER);
    return status;
}

/* ---- For the unit's agent. This works out what the unit's interrupt would say. ---- */

static uint32_t read_unit(prn_node *node, unsigned address)
{
    uint32_t word = address == PRN_AP_LOCK ? get_status(node, address) : get(node, address);
    if (address == PRN_AP_LOCK || address == PRN_UNIT_COLOUR)
        port_of(node)->colour = word & PRN_REPORT_COLOUR;
    return word;
}

static void write_unit(prn_node *node, unsigned address, uint32_t word)
{
    if (address == PRN_AP_WAKE)
        port_of(node)->wake = word;
    put(node, address, word);
}

const struct unit_bus bus_unit = {.read = read_unit, .write = write_unit};

bool bus_has_news(prn_node *node)
{
    const struct bus_port *port = port_of(node);
    uint32_t status = get_status(node, PRN_AP_STATUS);
    if (node->system->agent == &unit_agent)
        return status & port->wake || (status & PRN_REPORT_COLOUR) != port->colour;
    return status & PRN_STATUS_CHANGED || (status & PRN_STATUS_REDUCED && !port->reduced);
}

/* ---- For the node itself ---- */

/* Behind a kept vector, the core makes the write wait, and for no more than an input cycle. */
static bool publish(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    const struct core *core = node->system->reducer_state;
    struct bus_port *port = port_of(node);
    bool all = !port->joined, wide = node->system->settings.data_bits > 32;
    if (!port->joined)
        put(node, PRN_AP_JOIN, PRN_FIELD(get(node, PRN_AP_PROGRAM), PRN_PROGRAM_NUMBER));
    port->joined = true;

    for (unsigned i = 0; i < core->size; i++) {
        unsigned address = PRN_AP_INPUT + i * PRN_COMPONENT_WORDS;
        uint64_t difference = port->input[i].data ^ vector[i].data;
        if (wide && (all || difference >> 32))
            put(node, address + PRN_WORD_DATA_HIGH, (uint32_t)(vector[i].data >> 32));
        if (all || (uint32_t)difference)
            put(node, address + PRN_WORD_DATA_LOW, (uint32_t)vector[i].data);
        if (all || port->input[i].tag != vector[i].tag)
            put(node, address + PRN_WORD_TAG_LOW, (uint32_t)vector[i].tag);
        port->input[i] = vector[i];
    }
    put(node, PRN_AP_SUBMIT, mode == PRN_KEEP ? PRN_SUBMIT_KEEP : 0);
    port->reduced = false;
    return true;
}

static bool settled(prn_node *node)
{
    return port_of(node)->reduced || get_status(node, PRN_AP_STATUS) & PRN_STATUS_TAKEN;
}

static bool sample(prn_node *node, struct prn_value *vector)
{
    const struct core *core = node->system->reducer_state;
    struct bus_port *port = port_of(node);
    uint32_t status = port->joined ? get_status(node, PRN_AP_LOCK) : 0;
    if (!(status & PRN_STATUS_CURRENT))
        return false;
    uint32_t changed = port->has_output ? status & PRN_STATUS_CHANGED : PRN_STATUS_CHANGED;
    if (!changed && (port->reduced || !(status & PRN_STATUS_REDUCED)))
        return false;

    port->has_output = true;
    port->reduced = status & PRN_STATUS_REDUCED;
    for (unsigned i = 0; i < core->size; i++) {
        unsigned address = PRN_AP_OUTPUT + i * PRN_COMPONENT_WORDS;
        if (changed >> i & 1) {
            uint64_t high =
                node->system->settings.data_bits > 32 ? get(node, address + PRN_WORD_DATA_HIGH) : 0;
            port->output[i].data = high << 32 | get(node, address + PRN_WORD_DATA_LOW);
            port->output[i].tag = get(node, address + PRN_WORD_TAG_LOW) & REDUCE_NO_TAG;
        }
        vector[i] = port->output[i];
    }
    return true;
}

static bool reduced(prn_node *node)
{
    return port_of(node)->reduced;
}

const struct direct_port bus_direct_port = {
    .publish = publish,
    .settled = settled,
    .sample = sample,
    .reduced = reduced,
};
