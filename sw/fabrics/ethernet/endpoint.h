/* A UDP socket that speaks to one Ethernet board, for one thread at a time. Its first error stays,
 * names the board's address, and ends its sending and receiving. */
#ifndef FABRICS_ETHERNET_ENDPOINT_H
#define FABRICS_ETHERNET_ENDPOINT_H

#include "fabrics/ethernet/datagram.h"
#include "support/error.h"

struct endpoint {
    const char *address; /* as the user gave it */
    int socket;
    struct error error;

    /* The run that it speaks for, and the board's count of runs while that one has it */
    uint64_t run;
    uint32_t runs;

    uint32_t sequence; /* of the last request */
    bool heard;        /* ever, from the board */
    bool heard_junk;   /* since then */
    int last_errno;
    uint64_t silence_ns;

    uint64_t sent, unanswered; /* requests */
};

/* `address` is HOST:PORT, and must outlast the endpoint. These two return a status, and
 * endpoint_close() follows either way. */
int endpoint_open(struct endpoint *endpoint, const char *address);
/* Another socket to the same board, for the same run. */
int endpoint_open_beside(struct endpoint *endpoint, const struct endpoint *other);
void endpoint_close(struct endpoint *endpoint);

/* Sets the error to "the board at ADDRESS " and then this. */
int endpoint_fail(struct endpoint *endpoint, const char *format, ...) PRN_PRINTF(2, 3);

/* Gives the request the endpoint's run and its next sequence number. It may be lost. */
void endpoint_send(struct endpoint *endpoint, struct board_request *request);
/* Takes a reply to any request that it has sent, if one is waiting. */
bool endpoint_receive(struct endpoint *endpoint, struct board_reply *reply);
/* Gives up on the last request, after waiting for so long. Fails once that adds up to 3 s. */
void endpoint_missed(struct endpoint *endpoint, uint64_t waited_ns);

/* Sends the request until it is answered. Returns a status. */
int endpoint_exchange(struct endpoint *endpoint, struct board_request *request,
                      struct board_reply *reply);

#endif
