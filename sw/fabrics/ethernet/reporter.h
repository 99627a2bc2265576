/* One host's port on an Ethernet board. Every report has the host's whole vector and a new sequence
 * number, and its reply has the newest result. So a report that is lost needs only the next one,
 * and to ask for news is to report again. Nothing here waits. */
#ifndef FABRICS_ETHERNET_REPORTER_H
#define FABRICS_ETHERNET_REPORTER_H

#include "driver/fabric.h"
#include "fabrics/ethernet/endpoint.h"

/* How far the latest vector has come. */
enum vector_progress {
    VECTOR_NONE, /* since the layout changed */
    VECTOR_UNSENT,
    VECTOR_SENT,
    VECTOR_STORED,  /* in the board */
    VECTOR_REDUCED, /* with those of all other hosts, in `output` */
    VECTOR_SAMPLED, /* and the host has read that */
};

struct reporter {
    struct endpoint endpoint;
    struct board_request report;
    uint32_t hosts; /* a bit for each port of the run */

    enum vector_progress progress;
    bool kept;
    uint32_t first_sequence; /* of the reports that carry the latest vector */

    uint32_t answered;  /* the newest report that has been */
    bool awaits_change; /* a report with a new vector is on its way */
    uint64_t sent_at, due_at;
    uint64_t round_trip_ns, timeout_ns, pause_ns;

    struct prn_value output[PRN_MAX_COMPONENTS];
    bool unread, newly_stored;
};

/* Returns a status. Close its endpoint either way. */
int reporter_open(struct reporter *reporter, const struct endpoint *beside, unsigned port,
                  unsigned hosts);
/* Begins the run's next service. */
void reporter_program(struct reporter *reporter, const struct layout *layout);

/* Takes the replies that have come, and sends a report if one is due. */
void reporter_work(struct reporter *reporter);

/* As in a direct_port. */
bool reporter_publish(struct reporter *reporter, const struct prn_value *vector,
                      enum prn_mode mode);
bool reporter_sample(struct reporter *reporter, struct prn_value *vector);

static inline bool reporter_is_settled(const struct reporter *reporter)
{
    return reporter->progress != VECTOR_UNSENT && reporter->progress != VECTOR_SENT;
}

#endif
