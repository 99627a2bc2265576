/* The nodes' host buses, across the line. A write is queued for the next round trip, which then
 * reads the same few registers of every bus. Nodes read those copies, and so never wait. */
#ifndef FABRICS_SERIAL_MIRROR_H
#define FABRICS_SERIAL_MIRROR_H

#include "fabrics/serial/serial.h"

enum { BUS_WORDS = 256 };

struct bus_write {
    uint32_t address, word;
};

typedef ARRAY(struct bus_write) write_queue;

/* Under the lock. */
struct mirrored_bus {
    write_queue queued, sent;  /* `words` was read after every write that is in neither */
    uint32_t words[BUS_WORDS]; /* by address; zeros until the first round trip */
    unsigned quiet_trips;      /* in a row, that neither wrote to it nor found it changed */
    atomic_bool has_queued;
    atomic_bool news; /* set when any of the above may matter to the node */
};

/* The first member of an exchange's state. */
struct mirror {
    struct bridge_read read;
    struct mirrored_bus buses[BRIDGE_MAX_PORTS];
    uint32_t brought[BRIDGE_MAX_PORTS * BRIDGE_BODY];
};

static inline struct mirrored_bus *mirrored_bus_of(const prn_node *node)
{
    struct mirror *mirror = serial_of(node)->state;
    return &mirror->buses[node->id];
}

/* Empties queues and copies. The register at `lock` is read first, and then those that are added.
 */
void mirror_restart(struct serial *serial, unsigned lock);
void mirror_add(struct serial *serial, unsigned address);

/* With the lock. Running out of memory fails the run. */
void mirror_write(prn_node *node, unsigned address, uint32_t word);

/* Without the lock. Sends the node's writes and reads any register, in a round trip of its own. */
uint32_t mirror_read_through(prn_node *node, unsigned address);

/* These serve as they are in a struct exchange. */
void mirror_round_trip(struct serial *serial);
void mirror_free(struct serial *serial);

#endif
