/* The messages between optimistic nodes: events, batches of antimessages, and calls to cancel
 * back. All count in GVT. */
#ifndef ENGINE_OPTIMISM_COURIER_H
#define ENGINE_OPTIMISM_COURIER_H

#include "engine/optimism/ledger.h"

struct history;

struct courier {
    struct worker *worker;
    struct peer *peers;       /* one for each node */
    ARRAY(unsigned) recalled; /* the nodes that antimessages wait for */
};

void courier_open(struct courier *courier, struct worker *worker);

/* Sends an event and frees it. Returns a ticket for recalling it. */
uint64_t courier_send(struct courier *courier, struct event *event, prn_time sent_at);
/* The same for an event that is never recalled. */
void courier_send_final(struct courier *courier, struct event *event);

/* A route for such events. Its context is the courier. */
static inline void courier_post_final(void *context, struct event *event)
{
    struct courier *courier = context;
    if (worker_owns(courier->worker, event->target))
        queue_push(&courier->worker->queue, event);
    else
        courier_send_final(courier, event);
}

/* Unlike a pointer, a ticket is odd. */
static inline bool courier_is_ticket(uint64_t word)
{
    return word & 1;
}

/* Adds an antimessage to its node's batch. `sent_at` is the stamp of the event that was undone. */
void courier_recall(struct courier *courier, uint64_t ticket, struct prn_stamp sent_at);
void courier_send_antimessages(struct courier *courier);

/* Makes every other node undo what is not before `clock`, which is this node's. As a message at
 * that stamp it is an ordinary straggler, so no node can have committed what it undoes. */
void courier_call_back(struct courier *courier, struct prn_stamp clock);

/* Takes all messages into the history and its queue. `final` is the GVT read so far. */
void courier_receive(struct courier *courier, struct history *history, struct prn_stamp final);

#endif
