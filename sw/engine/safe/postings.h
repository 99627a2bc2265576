/* What the papers keep in shared memory: a stamp for each LP, which other LPs read after the next
 * barrier. Each node keeps those that it reads, and is told when one has changed. */
#ifndef ENGINE_SAFE_POSTINGS_H
#define ENGINE_SAFE_POSTINGS_H

#include "engine/safe/rounds.h"
#include "engine/safe/stamp_map.h"

/* The two earliest stamps of some LPs, and the slot that posted the first. */
struct earliest_two {
    struct prn_stamp first, second;
    uint32_t leader;
};

struct postings {
    struct rounds rounds;
    struct prn_stamp *posted; /* by this node's LPs */
    struct stamp_map heard;   /* from those of other nodes that it reads, by slot */

    /* Where all LPs are linked, only the two earliest matter. */
    struct earliest_two *earliest_of; /* of each node */
    struct earliest_two overall;
    bool changed, ranked;
};

static inline struct prn_stamp postings_read(const struct postings *postings, uint32_t slot)
{
    const struct worker *worker = postings->rounds.agenda.worker;
    return worker_has_slot(worker, slot) ? postings->posted[slot - worker->first_slot]
                                         : stamp_map_get(&postings->heard, slot);
}

/* A protocol's `prepare`, where an LP reads those that have a link to it. */
int postings_prepare(prn_sim *sim);
/* Also begins the rounds. Their `work` functions get the postings. */
void postings_begin(struct postings *postings, struct worker *worker, struct prn_stamp initial);
void postings_post(struct postings *postings, uint32_t slot, struct prn_stamp stamp);
/* The least, over the links into an LP, of the sender's stamp plus the link's lookahead. */
struct prn_stamp postings_bound(struct postings *postings, uint32_t slot);
/* Raises an LP's safe time to that bound, or to what is safe for all. */
void postings_raise_safe_time(struct postings *postings, uint32_t slot);

/* The same for all LPs of this node, idle ones too. Then each posts its horizon: its first event if
 * that is safe, and else its safe time. */
void postings_raise_safe_times(struct postings *postings);
void postings_post_horizons(struct postings *postings);

#endif
