/* The loop of the protocols that have no barrier. An LP takes a turn when a message may have
 * unblocked it, and is finished once its clock is never. The network reduces the slowest clock,
 * but only to limit the lead of the others: no safe time depends on it. */
#ifndef ENGINE_SAFE_TURNS_H
#define ENGINE_SAFE_TURNS_H

#include "engine/safe/agenda.h"

enum {
    TURN_EVENTS = 8, /* the most that an LP runs before it tells the others */
    /* Where all LPs are linked, each turn sends to them all. */
    MOST_LPS_ALL_LINKED = 256,
};

/* Gets the context of the agenda's mail. */
typedef void turn_function(void *context, uint32_t slot);

struct turns {
    struct agenda *agenda;
    turn_function *turn;
    uint32_t *ready; /* a ring with room for every LP */
    uint32_t next, ready_count;
    bool *waiting; /* in `ready` or `too_far_ahead` */
    ARRAY(uint32_t) too_far_ahead;
    uint32_t unfinished;

    struct prn_stamp slowest, floor; /* the least clock here, and anywhere */
    uint32_t slowest_slot;
    uint32_t turns_since_search;
};

/* Once the agenda is open: starts the driver's service and the LPs. Returns a status. */
int turns_begin(struct turns *turns, struct agenda *agenda, turn_function *turn);
/* Until every LP of this node is finished. Returns a status. */
int turns_run(struct turns *turns);
/* After that: gives turns, with no limit on the lead, until no LP wants one. */
void turns_drain(struct turns *turns);

void turns_wake(struct turns *turns, uint32_t slot);
/* Moves an LP's clock on to its first event, or to `limit` if that is earlier. In the first case it
 * gets another turn. */
void turns_advance(struct turns *turns, uint32_t slot, struct prn_stamp limit);

/* Never, for a stamp that no event can have. */
static inline struct prn_stamp turns_clip(const struct turns *turns, struct prn_stamp stamp)
{
    return stamp.time < turns->agenda->worker->cut ? stamp : prn_never();
}

#endif
