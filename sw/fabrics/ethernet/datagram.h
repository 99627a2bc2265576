/* What a host and an Ethernet board say to each other. docs/ethernet.md has the layout. */
#ifndef FABRICS_ETHERNET_DATAGRAM_H
#define FABRICS_ETHERNET_DATAGRAM_H

#include <prn/prn.h>

enum {
    DATAGRAM_VERSION = 1,
    DATAGRAM_MAX_PORTS = 32,
    DATAGRAM_TICK_NS = 10 * 1000 * 1000,
    DATAGRAM_ROOM = 28 + 16 * PRN_MAX_COMPONENTS, /* more than any reply takes */
};

enum request_kind { REQUEST_CLAIM = 1, REQUEST_RENEW, REQUEST_RELEASE, REQUEST_REPORT };

struct board_request {
    enum request_kind kind;
    unsigned port, count;
    uint64_t run;
    uint32_t sequence;
    uint32_t number; /* in a report its service, and in a claim how many runs the board has had */
    enum prn_op ops[PRN_MAX_COMPONENTS];
    struct prn_value values[PRN_MAX_COMPONENTS];
    uint32_t masks[PRN_MAX_COMPONENTS]; /* the ports to reduce over */
};

struct board_reply {
    unsigned version;
    /* Of the request */
    enum request_kind kind;
    unsigned port;
    uint64_t run;
    uint32_t sequence;
    /* Of the board */
    bool refused; /* that run does not have it */
    unsigned ports, components;
    uint32_t runs;
    unsigned ticks_left; /* of the lease */
    uint32_t present;    /* the ports that have reported in this service */
    unsigned count;
    struct prn_value results[PRN_MAX_COMPONENTS];
};

/* Returns the size. */
size_t datagram_encode(const struct board_request *request, uint8_t bytes[static DATAGRAM_ROOM]);
/* Returns false for what is no reply from a board. Of another version's, only `version` is read. */
bool datagram_decode(const uint8_t *bytes, size_t size, struct board_reply *reply);

/* Sequence numbers wrap. */
static inline bool sequence_before(uint32_t a, uint32_t b)
{
    return a - b > UINT32_MAX / 2;
}

#endif
