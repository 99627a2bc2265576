/* Messages between LPs, delivered in the order in which they were posted. Those for another node
 * travel together in numbered parcels, and a parcel that overtakes another waits for it. */
#ifndef ENGINE_SAFE_MAIL_H
#define ENGINE_SAFE_MAIL_H

#include "engine/worker.h"

enum memo_kind { MEMO_EVENT, MEMO_BOUND, MEMO_RUNNER_UP, MEMO_POLL };

struct memo {
    struct prn_stamp stamp;
    enum memo_kind kind;
    uint32_t subject; /* a line or a slot, as the protocol likes */
};

/* Takes over a memo, and the event that comes with MEMO_EVENT. */
typedef void take_function(void *context, struct memo memo, struct event *event);

struct mail {
    struct worker *worker;
    take_function *take;
    void *context;
    struct mailbox *boxes;   /* one for each node */
    ARRAY(unsigned) filling; /* the nodes that a parcel was begun for */
    uint32_t balance;        /* parcels sent less parcels received, which wraps */
};

void mail_open(struct mail *mail, struct worker *worker, take_function *take, void *context);
/* For another node. `event` is freed. */
void mail_send(struct mail *mail, unsigned node, struct memo memo, struct event *event);
void mail_flush(struct mail *mail);
/* Hands over all that has come and is next in order. Returns whether there was any. */
bool mail_receive(struct mail *mail);

/* For the LP in `slot`. On this node it is taken at once. */
static inline void mail_post(struct mail *mail, uint32_t slot, struct memo memo,
                             struct event *event)
{
    if (worker_has_slot(mail->worker, slot))
        mail->take(mail->context, memo, event);
    else
        mail_send(mail, placement_node(&mail->worker->sim->placement, slot), memo, event);
}

/* A null, a poll or an answer, which takes `--control-cost` wherever it goes. */
static inline void mail_post_control(struct mail *mail, uint32_t slot, struct memo memo)
{
    if (mail->worker->simulated)
        worker_spend(mail->worker, &mail->worker->sim->control_cost, 1);
    mail_post(mail, slot, memo, NULL);
}

static inline void mail_post_event(struct mail *mail, uint32_t subject, struct event *event)
{
    mail_post(mail, worker_slot(mail->worker, event->target),
              (struct memo){event_stamp(event), MEMO_EVENT, subject}, event);
}

#endif
