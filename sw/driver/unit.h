/* The way to a hard-wired GVT unit. A reducer that has one gives this bus, and `unit_agent` does
 * the rest. docs/gvt-unit.md has the protocol. */
#ifndef DRIVER_UNIT_H
#define DRIVER_UNIT_H

#include "driver/agent.h"

/* A node's host bus. Addresses count words. */
struct unit_bus {
    /* A read would be a round trip, so LOCK and OUTPUT may be answered from a copy, if that is
     * never older than the last one, and shows REDUCED only if it was made after every write so
     * far. The agent then reads no other register once it has started, and ignores CHANGED. */
    bool distant;
    uint32_t (*read)(prn_node *node, unsigned address);
    /* Writes may be queued, in order. */
    void (*write)(prn_node *node, unsigned address, uint32_t word);

    /* The rest is optional. Whether the fresh line is high; without it, every poll reads LOCK. */
    bool (*fresh)(prn_node *node);
    /* Ends a run of accesses, which may be empty. */
    void (*flush)(prn_node *node);
    /* Of a distant bus: whether earlier writes have yet to leave. The agent merges its reports
     * meanwhile, and the reducer has news when that ends. */
    bool (*busy)(prn_node *node);
};

extern const struct agent unit_agent;

/* A half of the horizon out of an output. `never` is the network's largest data. */
static inline struct prn_stamp unit_stamp(struct prn_value value, uint64_t never)
{
    return value.data == never ? prn_never() : (struct prn_stamp){value.data, (uint32_t)value.tag};
}

#endif
