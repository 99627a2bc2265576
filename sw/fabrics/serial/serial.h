/* The `serial` fabric's reducer. A round trip on the line is slow, so one thread makes it for all
 * nodes at once. What it carries depends on what the board has at its ports. */
#ifndef FABRICS_SERIAL_SERIAL_H
#define FABRICS_SERIAL_SERIAL_H

#include "driver/system.h"
#include "fabrics/serial/board.h"

struct serial;

struct exchange {
    size_t size; /* of its state, which starts as zeros */
    /* With the line. Forgets what was under way, for a new program. */
    void (*restart)(struct serial *serial, const struct layout *layout);
    /* With the lock. */
    bool (*is_due)(const struct serial *serial);
    /* With the line. Failures go to the board's error. */
    void (*round_trip)(struct serial *serial);
    void (*free)(struct serial *serial); /* optional: what its state points to */

    /* As in `struct reducer` */
    bool (*has_news)(prn_node *node);
    const struct host_link *link;
    const struct direct_port *port;
    const struct unit_bus *unit;
};

extern const struct exchange vector_exchange, ap_exchange, unit_exchange;

struct serial {
    prn_system *system;
    struct reducer reducer;
    const struct exchange *exchange;
    void *state;
    struct board board; /* belongs to whoever has the line */

    pthread_t thread;
    bool has_thread;
    pthread_mutex_t lock;
    pthread_cond_t changed; /* broadcast when a round trip may be due, or the line free */
    bool programmed, stopping, line_taken;
    unsigned line_wanted; /* by nodes, which go before the thread */
};

static inline struct serial *serial_of(const prn_node *node)
{
    return node->system->reducer_state;
}

/* For a node that cannot wait for the thread's next round trip. Call neither with the lock. The
 * second makes a failure of the board the system's, and returns the system's status. */
void serial_take_line(struct serial *serial);
int serial_return_line(struct serial *serial);

#endif
