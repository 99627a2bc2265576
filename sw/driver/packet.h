/* Packets, which the host network carries, and the pools that recycle them. */
#ifndef DRIVER_PACKET_H
#define DRIVER_PACKET_H

#include "support/aligned.h"

#include <prn/prn.h>
#include <pthread.h>

enum packet_kind {
    PACKET_DATA,    /* one or more messages */
    PACKET_ACK,     /* the agent's own; the host never sees it */
    PACKET_NOTICE,  /* stands for a message that the program carries itself */
    PACKET_CONTROL, /* a part of a barrier or a gather */
    PACKET_FAILURE, /* between processes: a status in `flags`, and its cause; the fabric's own */
};

struct packet {
    struct packet *next; /* the owner's, as is `serial` */
    uint32_t serial;
    uint32_t capacity;
    /* From here on, the bytes that travel. */
    uint32_t size; /* of `bytes` */
    uint16_t from, to;
    bool counted;                  /* counts in GVT, and so needs an acknowledgment */
    uint8_t kind;                  /* an enum packet_kind */
    uint16_t flags;                /* the agent's own, as are the three below */
    uint32_t sequence;             /* for each pair of nodes */
    uint32_t ack_first, ack_count; /* an acknowledgment that rides along */
    uint32_t generation;           /* which prn_start() it follows */
    struct prn_stamp earliest;
    _Alignas(8) unsigned char bytes[];
};

/* A packet from this node, with room for at least `capacity` bytes and the rest of its header
 * zero. When memory is out, it fails the run and returns NULL. */
struct packet *packet_new(prn_node *node, enum packet_kind kind, unsigned to, size_t capacity);
/* Any node may recycle any packet. Outside a node, free() will do. */
void packet_free(prn_node *node, struct packet *packet);

/* First in, first out. All zeros is an empty one. */
struct packet_queue {
    struct packet *first, *last;
};

static inline void packet_push(struct packet_queue *queue, struct packet *packet)
{
    packet->next = NULL;
    if (queue->first)
        queue->last->next = packet;
    else
        queue->first = packet;
    queue->last = packet;
}

static inline struct packet *packet_pop(struct packet_queue *queue)
{
    struct packet *packet = queue->first;
    if (packet)
        queue->first = packet->next;
    return packet;
}

/* Calls free() on every packet of a list. */
void packet_discard(struct packet *list);

/* Pooled packets take 128 bytes, 256, and so on up to 16 KiB. */
enum { PACKET_SIZES = 8 };

struct packet_pool {
    struct packet *spare[PACKET_SIZES];
    unsigned count[PACKET_SIZES];
};

/* Evens out the nodes' pools where more packets flow one way than the other. */
struct packet_depot {
    pthread_mutex_t lock;
    struct packet_pool pool;
};

void packet_pool_free(struct packet_pool *pool);

#endif
