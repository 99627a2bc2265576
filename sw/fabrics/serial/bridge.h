/* Reads and writes a board's registers over a line that loses and damages bytes. The board's side,
 * and the requests and replies, are in prn_bridge.v.
 *
 * Writes are numbered and queued, and leave with the next read. Its replies tell how many arrived,
 * and the rest go again. So each write happens once and in order, but a read may happen twice. */
#ifndef FABRICS_SERIAL_BRIDGE_H
#define FABRICS_SERIAL_BRIDGE_H

#include "fabrics/serial/frame.h"
#include "fabrics/serial/line.h"

enum {
    BRIDGE_MASTER = 0, /* the buses: the master's, and then each port's */
    BRIDGE_FIRST_PORT = 1,
    BRIDGE_MAX_PORTS = 254,
    BRIDGE_HEADER = 4,
    BRIDGE_BODY = 35,   /* bytes in a request, and so the most addresses in a read */
    BRIDGE_WINDOW = 32, /* write requests that may await confirmation */
};

struct bridge_request {
    uint8_t bytes[BRIDGE_HEADER + BRIDGE_BODY];
    uint8_t size;
};

struct bridge {
    struct line line;
    struct frame_decoder decoder;

    struct bridge_request writes[BRIDGE_WINDOW];
    unsigned queued, confirmed;
    bool connected;
    uint8_t next_write, next_read; /* their numbers */

    uint64_t round_trip;                     /* a long one of late, in nanoseconds */
    uint64_t timed_bytes, timed_nanoseconds; /* sums over the attempts that were answered */
    uint64_t round_trips, retries, bytes_sent, bytes_received;
};

/* After a failure every call does nothing, and returns the status that `error` holds.
 * bridge_close() follows even then. */
int bridge_open(struct bridge *bridge, const char *device, struct error *error);
void bridge_close(struct bridge *bridge);
/* After bridge_close(), and whatever others have done with the board since. The counts go on. */
int bridge_reopen(struct bridge *bridge);

void bridge_write(struct bridge *bridge, unsigned bus, unsigned address, uint32_t word);

/* The same addresses on each of a run of buses. */
struct bridge_read {
    unsigned first_bus, buses;
    uint8_t addresses[BRIDGE_BODY];
    unsigned count;
};

/* Completes the writes, and then fills `words` with `count` for each bus. What it gives of one bus
 * was read no earlier than what it gives of the bus before. */
int bridge_read(struct bridge *bridge, const struct bridge_read *read, uint32_t *words);
/* One word, or 0 after a failure. */
uint32_t bridge_read_word(struct bridge *bridge, unsigned bus, unsigned address);

#endif
