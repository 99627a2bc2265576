/* The loop of the protocols that go in rounds. Its barrier is the driver's prn_round(), repeated
 * until the network's sum shows that no message is on its way. What an LP does in a round then
 * depends on neither the fabric nor the partition. */
#ifndef ENGINE_SAFE_ROUNDS_H
#define ENGINE_SAFE_ROUNDS_H

#include "engine/safe/agenda.h"

struct rounds {
    struct agenda agenda;
    void (*announce)(void *context); /* optional: sends what is due before each barrier */
    int status;
    struct prn_stamp floor; /* the earliest event of all */
    struct prn_stamp held;  /* the earliest that its sender still holds */
    uint64_t count;
    uint64_t windows; /* how often an LP of this node ran anything in a round */
    unsigned ran;     /* events in this round */
};

/* What a node does whenever a barrier has brought messages, and once before. It may send more. */
typedef void work_function(void *context);

/* Once the agenda is open: starts the driver's service and the LPs. */
void rounds_begin(struct rounds *rounds);
/* Waits until all nodes have come and all messages have been taken. `work` may be NULL. Returns
 * false if the run has failed. */
bool rounds_barrier(struct rounds *rounds, work_function *work);
/* The barrier before a round. Returns false also when no event is left. */
bool rounds_next(struct rounds *rounds, work_function *work);
/* Runs at most `most` events of each LP, before its safe time. */
void rounds_simulate(struct rounds *rounds, uint32_t most);
/* Adds the number of rounds to the protocol's first figure, and returns the status. */
int rounds_end(struct rounds *rounds);

/* For a protocol that needs barriers only once its own service is over. */
void rounds_take_over(struct rounds *rounds);

/* Every LP's safe time is at least this: what is yet to be sent comes after the floor. */
static inline struct prn_stamp rounds_safe_for_all(const struct rounds *rounds)
{
    return prn_earlier(stamp_after(rounds->floor, 0), rounds->held);
}

#endif
