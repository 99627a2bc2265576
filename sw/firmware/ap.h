/* Everything that an AP remembers. The names are those of Pancerella's chapter 4. */
#ifndef FIRMWARE_AP_H
#define FIRMWARE_AP_H

#include "firmware/list.h"

/* A message that this node sent. */
struct message {
    struct item item;     /* `later` is null once it is acknowledged */
    struct message *next; /* to the same receiver */
    uint32_t sequence;
};

/* Messages that this node received from one sender, with consecutive sequence numbers. */
struct batch {
    struct item item;   /* with the earliest of their stamps */
    struct batch *next; /* from the same sender, or free */
    uint32_t sender, first, count;
    uint16_t key; /* for the probe */
    bool offered; /* whether its earliest message has been, which only SPA minds */
};

struct peer {
    struct message *outstanding, **outstanding_end; /* in the order of sending */
    uint32_t next_sequence;
    struct batch *unacknowledged; /* newest first */
};

/* The sender's side. Messages take the slots of a ring in turn, and a credit goes back to the host
 * only when all older ones have: that bounds how far apart live sequence numbers can be. */
struct outstanding {
    struct item list;
    uint16_t entered, retired, removed;
    struct stamp held;
    uint32_t echo;  /* the tag of tau */
    bool overtaken; /* an acknowledgment came before its SENT_MSG */
};

/* The receiver's side. */
struct unacknowledged {
    struct item list;
    struct batch *free;
    uint16_t used; /* of the pool: what lies beyond needs no setting up */
    uint16_t entered, finished, batches;
    uint32_t largest;
    uint32_t offer;      /* the tag of rho */
    ticks priority;      /* its data */
    struct batch *batch; /* the one that rho is committed to, which has left the list */
};

struct spa {
    struct stamp gvt;
    bool in_transit; /* whether any message is */
    bool ticking;    /* whether a time slice runs */
    bool pleaded;    /* whether a sender says that its list is full */
    bool draining;   /* whether every batch gets a handshake until the list is empty */
    uint32_t turn;   /* whose time slice it is */
    uint32_t stalled_slices;
};

struct value {
    ticks data;
    uint32_t tag;
};

/* The state vector on its way to the network, and the output on its way to the host. */
struct vector {
    bool unsubmitted, unpublished;
    bool confirming;          /* a vector is on its way, and no other may follow it yet */
    uint16_t ticket, awaited; /* the host's latest, and the one that that vector answers */
    uint16_t confirmed;
    uint32_t staged_components; /* a bit for each */
    struct value staged[LINK_COMPONENTS];
};

struct load {
    uint32_t words, taken; /* equal unless a load is under way */
    uint32_t checksum, sum;
};

/* Shifts and masks for the fields of `struct ack_format`. */
struct tag_fields {
    uint32_t sequence_mask, node_mask;
    uint32_t receiver_shift, sender_shift, count_shift;
    uint32_t sender_mask, as_sender, as_receiver; /* in place; the last two are this node */
};

/* The build sizes the tables: for so many nodes, and for lists of so many messages. */
#ifndef AP_NODES
#define AP_NODES LINK_MOST_NODES
#endif
#ifndef AP_CAPACITY
#define AP_CAPACITY LINK_MOST_CAPACITY
#endif

_Static_assert(AP_NODES >= 1 && AP_NODES <= LINK_MOST_NODES, "NODES must be from 1 to 1024");
_Static_assert(AP_CAPACITY >= 1 && AP_CAPACITY <= LINK_MOST_CAPACITY &&
                   (AP_CAPACITY & (AP_CAPACITY + 1)) == 0,
               "CAPACITY must be one less than a power of 2, from 1 to 511");

/* A list has at most a batch for each message. That of spa-fifo has two for each sender, besides
 * the one that is offered and the one that is being entered. */
enum {
    MESSAGE_SLOTS = AP_CAPACITY + 1,
    BATCH_SLOTS = 2 * AP_NODES + 2 > AP_CAPACITY ? 2 * AP_NODES + 2 : AP_CAPACITY,
};

struct ap {
    struct ap_bus bus;
    bool running; /* a program, rather than the monitor */
    struct load load;
    union {
        struct program_settings settings;
        uint32_t settings_words[SETTINGS_WORDS];
    };

    struct vector vector;
    struct tag_fields fields;
    struct outstanding outstanding;
    struct unacknowledged unacknowledged;
    struct spa spa;

    struct peer peers[AP_NODES];
    struct message messages[MESSAGE_SLOTS];
    struct batch batches[BATCH_SLOTS];
};

#endif
