#include "engine/optimism/courier.h"

#include "engine/optimism/history.h"

#include <string.h>

enum kind { KIND_EVENT, KIND_FINAL_EVENT, KIND_ANTIMESSAGES, KIND_CALL_BACK };
enum { KIND_BITS = 2, NODE_BITS = 10, MOST_ANTIMESSAGES = 4096 };
_Static_assert(PRN_MAX_NODES <= 1 << NODE_BITS, "a ticket holds a node's number");

/* Every message starts with this. Then comes an event, or the identities to cancel. */
struct envelope {
    uint64_t identity_and_kind;
    prn_time sent_at;
};

struct peer {
    uint64_t sent;
    struct ledger ledger;
    ARRAY(uint64_t) recalled;
    struct prn_stamp recalled_from;
};

void courier_open(struct courier *courier, struct worker *worker)
{
    *courier = (struct courier){.worker = worker};
    courier->peers = pool_array(&worker->pool, worker->nodes, sizeof *courier->peers);
}

static void send_event(struct worker *worker, struct event *event, struct envelope envelope)
{
    struct envelope *room = worker_send(worker, event, event_stamp(event), sizeof envelope);
    if (room)
        *room = envelope;
}

uint64_t courier_send(struct courier *courier, struct event *event, prn_time sent_at)
{
    unsigned to = placement_node_of_lp(&courier->worker->sim->placement, event->target);
    uint64_t identity = courier->peers[to].sent++;
    send_event(courier->worker, event,
               (struct envelope){identity << KIND_BITS | KIND_EVENT, sent_at});
    return (identity << NODE_BITS | to) << 1 | 1;
}

void courier_send_final(struct courier *courier, struct event *event)
{
    send_event(courier->worker, event, (struct envelope){KIND_FINAL_EVENT, 0});
}

/* An antimessage holds GVT at the send time, not the event's, which keeps the receipt in place. */
void courier_recall(struct courier *courier, uint64_t ticket, struct prn_stamp sent_at)
{
    struct pool *pool = &courier->worker->pool;
    unsigned to = ticket >> 1 & ((1 << NODE_BITS) - 1);
    struct peer *peer = &courier->peers[to];
    if (!peer->recalled.count) {
        POOL_APPEND(pool, &courier->recalled) = to;
        peer->recalled_from = sent_at;
    }
    peer->recalled_from = prn_earlier(peer->recalled_from, sent_at);
    POOL_APPEND(pool, &peer->recalled) = ticket >> (NODE_BITS + 1);
    courier->worker->meter.counts.antimessages++;
}

static void send_control(struct worker *worker, unsigned to, struct prn_stamp stamp, enum kind kind,
                         const uint64_t *words, size_t count)
{
    struct envelope *room =
        prn_compose(worker->node, to, stamp, sizeof *room + count * sizeof *words);
    if (!room)
        return;
    *room = (struct envelope){kind, 0};
    if (count)
        memcpy(room + 1, words, count * sizeof *words);
    worker->meter.counts.control_messages++;
}

void courier_send_antimessages(struct courier *courier)
{
    for (size_t i = 0; i < courier->recalled.count; i++) {
        unsigned to = courier->recalled.items[i];
        struct peer *peer = &courier->peers[to];
        while (peer->recalled.count) {
            size_t count =
                peer->recalled.count < MOST_ANTIMESSAGES ? peer->recalled.count : MOST_ANTIMESSAGES;
            peer->recalled.count -= count;
            send_control(courier->worker, to, peer->recalled_from, KIND_ANTIMESSAGES,
                         peer->recalled.items + peer->recalled.count, count);
        }
    }
    courier->recalled.count = 0;
}

void courier_call_back(struct courier *courier, struct prn_stamp clock)
{
    for (unsigned to = 0; to < courier->worker->nodes; to++) {
        if (to != courier->worker->id)
            send_control(courier->worker, to, clock, KIND_CALL_BACK, NULL, 0);
    }
}

static void take_event(struct courier *courier, const struct prn_message *message, prn_time final)
{
    struct worker *worker = courier->worker;
    const struct envelope *envelope = message->data;
    struct event *event = worker_unpack(worker, message, sizeof *envelope);
    if (envelope->identity_and_kind == KIND_FINAL_EVENT ||
        ledger_enter(&courier->peers[message->from].ledger, &worker->pool,
                     envelope->identity_and_kind >> KIND_BITS, event, envelope->sent_at, final))
        queue_push(&worker->queue, event);
    else
        worker_free(worker, event);
}

/* The last identity is of the earliest event, so going backwards undoes each LP only once. */
static void take_antimessages(struct courier *courier, struct history *history,
                              const struct prn_message *message, prn_time final)
{
    const uint64_t *identities = (const uint64_t *)((const struct envelope *)message->data + 1);
    for (size_t i = (message->size - sizeof(struct envelope)) / sizeof *identities; i-- > 0;) {
        struct event *event = ledger_strike(&courier->peers[message->from].ledger,
                                            &courier->worker->pool, identities[i], final);
        if (event)
            history_cancel(history, event);
    }
}

void courier_receive(struct courier *courier, struct history *history, struct prn_stamp final)
{
    struct worker *worker = courier->worker;
    for (struct prn_message message; worker_receive(worker, &message, final);) {
        uint64_t kind = ((const struct envelope *)message.data)->identity_and_kind;
        if (kind == KIND_ANTIMESSAGES)
            take_antimessages(courier, history, &message, final.time);
        else if (kind == KIND_CALL_BACK)
            worker->meter.counts.cancelbacks += history_cancel_back(history, message.stamp);
        else
            take_event(courier, &message, final.time);
    }
    courier_send_antimessages(courier);
}
