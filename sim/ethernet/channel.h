/* One direction of a network that loses, repeats and reorders datagrams. */
#ifndef ETHERNET_CHANNEL_H
#define ETHERNET_CHANNEL_H

#include "ethernet/frame.h"

enum { CHANNEL_HELD = 16 };

struct channel {
    double drop, duplicate, reorder;
    uint64_t random;
    void (*deliver)(void *context, const struct datagram *datagram);
    void *context;

    struct held {
        struct datagram datagram;
        unsigned overtakers; /* still to pass it, or 0 for a free place */
        uint64_t deadline;
    } held[CHANNEL_HELD];
};

/* Times are in nanoseconds. A datagram that is reordered waits for up to 8 others to pass it, but
 * for no more than 5 ms. */
void channel_send(struct channel *channel, const struct datagram *datagram, uint64_t now);
/* Delivers those that have waited long enough. */
void channel_release(struct channel *channel, uint64_t now);
/* When the next of them has, or UINT64_MAX. */
uint64_t channel_deadline(const struct channel *channel);

#endif
