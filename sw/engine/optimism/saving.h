/* How often an LP is saved, and how it comes back from an older copy.
 *
 * A small LP without blocks is copied into every step of the history. Any other gets a snapshot
 * every few events, and a rollback between two of them coasts forward: it runs the events again,
 * and throws away what they send. So the last committed snapshot and the events since must stay. */
#ifndef ENGINE_OPTIMISM_SAVING_H
#define ENGINE_OPTIMISM_SAVING_H

#include "engine/snapshot.h"

enum { SAVING_MOST_EVENTS = 256 };

/* A snapshot, and those of the events that it serves which are committed. */
struct save {
    struct snapshot *snapshot;
    uint32_t serves, committed;
    struct event *events[];
};

struct base {
    struct save *save; /* the last that is committed, while it serves more events */
    uint32_t left;     /* events until the next snapshot is due */
};

struct saving {
    struct worker *worker;
    size_t inline_size; /* the room in each step */
    bool every_event;
    struct base *bases; /* for each LP of the node; NULL until one needs it */
    size_t kept;        /* how many of them hold a save */
    size_t uncommitted; /* bytes in the other saves */
    uint64_t executed;  /* speculative events of LPs that get snapshots */
};

void saving_open(struct saving *saving, struct worker *worker);

static inline struct base *saving_base(const struct saving *saving, uint32_t id)
{
    return &saving->bases[worker_index(saving->worker, id)];
}

/* Whether an earlier snapshot serves the LP's next event. */
static inline bool saving_covers(const struct saving *saving, uint32_t id)
{
    return saving->bases && saving_base(saving, id)->left;
}

/* Before a speculative event that is not copied into its step: a save if one is due, else NULL. */
struct save *saving_before(struct saving *saving, uint32_t id);
/* Takes over such an event once it is committed, and its save if it has one. */
void saving_commit(struct saving *saving, struct event *event, struct save *save);
/* Takes over a safe event of an LP that saving_covers(). */
void saving_pass(struct saving *saving, struct event *event);
/* Frees the save of an event that was undone. Accepts NULL. */
void saving_drop(struct saving *saving, struct save *save);
/* While the history is empty: frees all that is kept of committed events. */
void saving_forget(struct saving *saving);

/* Restores `save`, or without one the LP's committed state, and then coasts through `since`, which
 * has the latest event first. */
void saving_restore(struct saving *saving, uint32_t id, const struct save *save,
                    const struct event *const *since, unsigned count);

#endif
