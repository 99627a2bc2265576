/* A core on a bus, with a window for each port as prn_axi_top lays them out. Node i has port i. */
#ifndef FABRICS_BUS_CORE_H
#define FABRICS_BUS_CORE_H

#include "driver/unit.h"
#include "fabrics/bus/device.h"

/* The blocks of a window, in bytes. */
enum { BLOCK_AP = 0x000, BLOCK_HOST = 0x400, BLOCK_MASTER = 0x800 };

/* What a node knows of its port under one program. */
struct bus_port {
    _Alignas(CACHE_PAIR) bool is_current; /* it has had an output of this program, */
    unsigned number;                      /* which has this number */
    uint64_t looks, first_look;           /* until then */
    uint32_t wake, colour;                /* of a unit, as its agent last wrote and read them */

    bool joined, has_output, reduced; /* these and the rest where the node works the port itself */
    struct prn_value input[PRN_MAX_COMPONENTS], output[PRN_MAX_COMPONENTS];
};

struct core {
    prn_system *system;
    struct prn_bus bus;
    struct device *device; /* NULL if the program gave the bus */
    char name[ERROR_SIZE / 2];
    unsigned block; /* the one that has the AP's registers: the host's, if there are units */
    unsigned components;
    unsigned size; /* of the running program */
    struct bus_port *local_ports;
};

static inline uint32_t core_read(const struct core *core, unsigned port, unsigned block,
                                 unsigned address)
{
    return core->bus.read(core->bus.context, port, block + address * sizeof(uint32_t));
}

static inline void core_write(const struct core *core, unsigned port, unsigned block,
                              unsigned address, uint32_t word)
{
    core->bus.write(core->bus.context, port, block + address * sizeof(uint32_t), word);
}

/* For a wait that the core should end within microseconds. Both start at 0. */
bool core_is_overdue(uint64_t *looks, uint64_t *first_look);

/* ---- port.c ---- */

extern const struct unit_bus bus_unit;
extern const struct direct_port bus_direct_port;
bool bus_has_news(prn_node *node);

#endif
