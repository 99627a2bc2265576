/* A host's bus to its GVT unit, in simulated time. Each access takes a minor cycle, and the fresh
 * line is an interrupt, which costs nothing to look at. */
#include "cosim/machine.h"

#include "driver/unit.h"

static uint32_t access_unit(prn_node *node, bool write, unsigned address, uint32_t word)
{
    struct host *host = node->transport_state;
    audit_work(host);
    return host_access(host, write, address, word);
}

static uint32_t read_word(prn_node *node, unsigned address)
{
    return access_unit(node, false, address, 0);
}

static void write_word(prn_node *node, unsigned address, uint32_t word)
{
    access_unit(node, true, address, word);
}

static void flush(prn_node *node)
{
    const struct host *host = node->transport_state;
    scheduler_settle(&host->machine->scheduler);
}

static bool is_fresh(prn_node *node)
{
    struct host *host = node->transport_state;
    flush(node);
    host->unpolled = 0;
    if (unit_is_fresh(host))
        return true;
    host_count_idle_poll(host);
    return false;
}

const struct unit_bus simulated_unit_bus = {
    .read = read_word,
    .write = write_word,
    .fresh = is_fresh,
    .flush = flush,
};

bool unit_is_fresh(const struct host *host)
{
    struct machine *machine = host->machine;
    return machine->core.count_bits && host->node->service.running &&
           machine->platform->is_fresh(machine, host->board->port);
}

void unit_interrupts(struct machine *machine, unsigned port, uint64_t time)
{
    if (port < machine->system->settings.nodes)
        host_wake(machine->boards[port].host, time);
}

void unit_shows(struct machine *machine, unsigned first, unsigned count,
                const struct prn_value *vector, uint64_t time)
{
    uint64_t never = UINT64_MAX >> (64 - machine->core.data_bits);
    struct prn_stamp gvt = prn_earlier(unit_stamp(vector[PRN_COMPONENT_CLOCK], never),
                                       unit_stamp(vector[PRN_COMPONENT_TRANSIT], never));
    machine->measures.publications++;
    for (unsigned port = first; port < first + count && port < machine->system->settings.nodes;
         port++)
        audit_output(&machine->boards[port], gvt, time);
}
