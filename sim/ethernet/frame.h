/* The frames that a host's network stack would make for the board, and read from it. A frame here
 * is all that the line carries, from the preamble to the check sequence. */
#ifndef ETHERNET_FRAME_H
#define ETHERNET_FRAME_H

#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FRAME_MAX_PAYLOAD = 1472, FRAME_MAX_SIZE = 8 + 1518 };

struct frame {
    size_t size;
    uint8_t bytes[FRAME_MAX_SIZE];
};

struct datagram {
    struct sockaddr_in host; /* its sender, or its receiver */
    size_t size;
    uint8_t payload[FRAME_MAX_PAYLOAD];
};

/* To the addresses that the board has by default. */
void frame_to_board(const struct datagram *datagram, struct frame *frame);
/* Returns false for all that the host would drop. */
bool frame_from_board(const struct frame *frame, struct datagram *datagram);

#endif
