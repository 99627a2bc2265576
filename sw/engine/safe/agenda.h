/* One node's LPs, each with an event list and a safe time of its own. */
#ifndef ENGINE_SAFE_AGENDA_H
#define ENGINE_SAFE_AGENDA_H

#include "engine/safe/mail.h"
#include "engine/safe/stamps.h"
#include "engine/safe/wiring.h"

struct process {
    struct prn_stamp first; /* of `events` */
    struct prn_stamp safe;  /* nothing earlier will come from another LP */
    struct heap events;
    struct heap held; /* sent by its handlers, but an earlier one may still follow */
    struct prn_stamp clock;
    struct prn_stamp lead_mark;
    uint32_t lead_steps;
    bool listed;
};

/* What becomes of an event for another LP, and so what the keys of `held` are. */
enum holding {
    HOLD_NOTHING,        /* it is sent at once */
    HOLD_UNTIL_DUE,      /* its time */
    HOLD_UNTIL_PROMISED, /* its time less the lookahead of its link, if there are links */
};

struct agenda {
    struct worker *worker;
    const struct wiring *wiring;
    struct mail mail;
    struct process *processes;
    ARRAY(uint32_t) busy;      /* every LP that has or holds an event, and maybe others */
    struct prn_stamp earliest; /* no later than any event in a list */
    struct prn_stamp earliest_held;
    enum holding holding;
    uint32_t most_lead; /* in steps */
};

void agenda_open(struct agenda *agenda, struct worker *worker, take_function *take, void *context);
/* Takes the events before the cut out of the worker's queue, or runs the start handlers. */
void agenda_start(struct agenda *agenda);
/* Takes an event from another LP, and fails the run if it is before its target's safe time. */
void agenda_deliver(struct agenda *agenda, struct event *event);
/* Runs an LP's first event, and makes that the LP's `clock`. */
void agenda_run_first(struct agenda *agenda, struct process *process);
/* Drops idle LPs from `busy`, and makes `earliest` and `earliest_held` exact. */
void agenda_sweep(struct agenda *agenda);

static inline struct process *agenda_process(const struct agenda *agenda, uint32_t slot)
{
    return &agenda->processes[slot - agenda->worker->first_slot];
}

/* The earliest stamp at which the LP can still run an event. */
static inline struct prn_stamp process_horizon(const struct process *process)
{
    return prn_earlier(process->first, process->safe);
}

/* Every event of an LP with no inputs is safe, so it would fill memory with the whole run. Hence
 * each LP goes in laps of `most_lead` steps, and begins one only when the slowest LP, which is at
 * `floor`, has reached the start of the one before. */
static inline bool agenda_lead_allows(const struct agenda *agenda, struct process *process,
                                      struct prn_stamp now, struct prn_stamp floor)
{
    if (process->lead_steps < agenda->most_lead)
        return true;
    if (prn_before(floor, process->lead_mark))
        return false;
    process->lead_mark = now;
    process->lead_steps = 0;
    return true;
}

#endif
