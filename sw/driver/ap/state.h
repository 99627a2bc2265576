/* What a host remembers of its AP, and the calls between the agent's files. */
#ifndef DRIVER_AP_STATE_H
#define DRIVER_AP_STATE_H

#include "driver/ap/channel.h"
#include "driver/system.h"

/* A packet that the host has taken, and that nobody is acknowledging yet. */
struct arrival {
    struct prn_stamp earliest;
    uint32_t from, sequence;
    uint64_t ticket; /* for an acknowledgment by the host: it may leave once this is confirmed, */
    uint64_t taken, due; /* and waits for a ride between these times */
};

struct tally {
    double count, sum, max;
};

static inline void tally_add(struct tally *tally, uint64_t value)
{
    tally->count++;
    tally->sum += (double)value;
    if ((double)value > tally->max)
        tally->max = (double)value;
}

/* The part of the state vector that the host decides. */
struct report {
    struct prn_stamp clock, held;
    struct prn_value values[PRN_MAX_COMPONENTS];
};

struct ap_host {
    struct channel channel;
    struct program_settings settings;
    uint32_t sequence_mask;
    uint64_t piggyback_wait;
    bool gvt;
    unsigned first, count; /* where the caller's components begin, and all end */

    /* A report waits for as long as the FIFO is full, so that a later one can replace it. */
    struct report wanted, told;
    bool untold, keep;
    uint64_t tickets, confirmed;

    uint64_t sent, retired, removed;
    uint64_t handed, finished, batches; /* to the AP, and by it */
    ARRAY(struct arrival) for_ap;       /* waiting for room in its list */
    ARRAY(struct arrival) owed;         /* to be acknowledged by the host */

    struct tally outstanding_list, unacknowledged_list, host_batches, host_ack_ns;
    uint64_t largest_batch, bare_acks;

    uint64_t sent_to[]; /* for each node */
};

/* ---- options.c ---- */

int ap_check(prn_system *system);
/* Fills in `settings`, `sequence_mask` and `piggyback_wait`. */
void ap_configure(const prn_node *node, struct ap_host *host);

/* ---- report.c ---- */

/* Every entry but a report begins with this, which keeps it behind the reports made before it. */
void ap_put(struct ap_host *host, enum entry_kind kind, uint32_t field, uint32_t argument);
void ap_put_stamped(struct ap_host *host, enum entry_kind kind, uint32_t field,
                    struct prn_stamp stamp);
/* Asks the AP to confirm that all it has been told is in the network. Returns the ticket. */
uint64_t ap_ask_to_confirm(struct ap_host *host);
/* Writes what the FIFO has room for. */
void ap_flush(struct ap_host *host);

/* ---- messages.c: the agent's calls of these names, and what follows from them ---- */

bool ap_sending(prn_node *node, struct packet *packet);
void ap_arrived(prn_node *node, const struct packet *packet);
void ap_received(prn_node *node, const struct packet *packet);
/* Sets acknowledgments going, as far as credits and confirmations allow. */
void ap_acknowledge(prn_node *node);
uint64_t ap_acknowledgment_due(const struct ap_host *host);

#endif
