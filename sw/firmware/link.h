/* What a host and its AP say to each other: entries in the FIFO, and words in the host registers.
 */
#ifndef FIRMWARE_LINK_H
#define FIRMWARE_LINK_H

#include <stdint.h>

/* ---- The FIFO ---- */

/* An entry is a header and up to three more words. A time, or other data, is one word in the
 * prototype profile, and otherwise two, the high one first. */
enum { LINK_LONGEST_ENTRY = 4 };

/* clang-format off */
enum entry_kind {    /* field      argument   more words                                      */
    ENTRY_NONE,      /* what an empty FIFO gives                                              */
    ENTRY_NEW_CLOCK, /* keep?      depth      time                                            */
    ENTRY_SENT_MSG,  /* receiver   depth      time                                            */
    ENTRY_RCVD_MSG,  /* sender     depth      time, sequence number                           */
    ENTRY_ACKED,     /* receiver   count      first sequence number                           */
    ENTRY_HELD,      /*            depth      time of the earliest message that lacks credit  */
    ENTRY_VALUE,     /* component             data, tag: for the next NEW_CLOCK or SUBMIT     */
    ENTRY_SUBMIT,    /* keep?                                                                 */
    ENTRY_CONFIRM,   /*            ticket                                                     */
    ENTRY_STOP,      /* returns to the monitor                                                */
    ENTRY_LOAD,      /*            words      checksum; then come the settings and the image  */
};
/* clang-format on */

static inline uint32_t entry_header(enum entry_kind kind, uint32_t field, uint32_t argument,
                                    uint32_t more_words)
{
    return argument << 16 | field << 6 | more_words << 4 | kind;
}

static inline enum entry_kind entry_kind(uint32_t header)
{
    return header & 0xf;
}

static inline uint32_t entry_more_words(uint32_t header)
{
    return header >> 4 & 3;
}

static inline uint32_t entry_field(uint32_t header)
{
    return header >> 6 & 0x3ff;
}

static inline uint32_t entry_argument(uint32_t header)
{
    return header >> 16;
}

/* ---- Loading ---- */

enum program {
    PROGRAM_RELAY,
    PROGRAM_TPA,
    PROGRAM_SPA,
    PROGRAM_SPA_FIFO,
    PROGRAM_HOST,
    PROGRAM_MIXED,
    PROGRAM_SINGLE,
    PROGRAMS,
};

enum { LINK_MOST_NODES = 1024, LINK_MOST_CAPACITY = 511 };

/* The first words of a load. */
struct program_settings {
    uint32_t program;
    uint32_t serial; /* tells this load from the one before; never 0 */
    uint32_t node, nodes;
    uint32_t capacity; /* of each list, in messages */
    uint32_t largest_batch;
    uint32_t first_sequence;
    uint32_t time_slice; /* in minor cycles, as is the next */
    uint32_t patience;   /* how long an acknowledgment yields to earlier ones */
};

enum { SETTINGS_WORDS = sizeof(struct program_settings) / sizeof(uint32_t) };

/* Rotating makes the sum depend on the order of the words. */
static inline uint32_t link_checksum(uint32_t sum, uint32_t word)
{
    return (sum << 1 | sum >> 31) + word;
}

/* ---- Acknowledgments ---- */

/* An acknowledgment is a tag of 31 bits. From the top: the size of the batch, the sender, the
 * receiver, and the first sequence number. */
struct ack_format {
    uint32_t node_bits, sequence_bits;
    /* A list may hold no more than this. It fits the size of a batch, and is under an eighth of the
     * sequence numbers, so that no two messages that anybody remembers share a number. */
    uint32_t capacity;
};

static inline struct ack_format ack_format(uint32_t nodes)
{
    uint32_t node_bits = 1;
    while (UINT32_C(1) << node_bits < nodes)
        node_bits++;
    uint32_t size_bits = 14 - node_bits < 9 ? 14 - node_bits : 9;
    return (struct ack_format){node_bits, 31 - 2 * node_bits - size_bits,
                               (UINT32_C(1) << size_bits) - 1};
}

/* ---- The host registers ---- */

/* The state vector of a GVT program. The caller's components follow. */
enum { COMPONENT_CLOCK, COMPONENT_TRANSIT, COMPONENT_OFFER, COMPONENT_ECHO, GVT_COMPONENTS };

enum { LINK_COMPONENTS = 8 };
enum { VALUE_HIGH, VALUE_LOW, VALUE_TAG, VALUE_WORDS };
enum { LINK_TAG_MASK = 0x7fffffff };

/* Counts start at 0 with each program, and wrap in 16 bits. */
enum host_register {
    HOST_SERIAL,    /* of the program that runs, or one of the two refusals below */
    HOST_CONFIRMED, /* the last ticket whose vector is in the output below */
    HOST_SENT,      /* high half: credits returned; low half: messages acknowledged */
    HOST_RECEIVED,  /* high half: batches finished; low half: the messages in them */
    HOST_LARGEST_BATCH,
    HOST_VALUES, /* the output; a GVT program leaves out its offer and echo */
    HOST_WORDS = HOST_VALUES + LINK_COMPONENTS * VALUE_WORDS,
};

/* The monitor refused a load for its size or its checksum. */
#define HOST_DAMAGED UINT32_MAX
/* The program refused settings that its tables are too small for. Its limits are in these. */
#define HOST_TOO_SMALL (UINT32_MAX - 1)
enum { HOST_MOST_NODES = HOST_SENT, HOST_MOST_CAPACITY = HOST_RECEIVED };

enum { GVT_UNRELAYED = GVT_COMPONENTS - COMPONENT_OFFER };

#endif
