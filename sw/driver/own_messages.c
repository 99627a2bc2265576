/* Messages that the program carries itself, and that count in GVT all the same.
 *
 * An agent that counts needs no more than the token. One that acknowledges needs a packet, so there
 * a notice travels beside each message, and is taken once the program has received that message
 * and reported its clock. The notice may come before the message, or after. A notice also stands
 * for a message that cannot be counted yet, since it can wait for a credit and the program cannot.
 */
#include "driver/system.h"

/* A token has the agent's flags or the number of a notice, and the service that gave it. */
#define TOKEN_IS_NOTICE (UINT64_C(1) << 32)
enum { GENERATION_SHIFT = 33 };

/* ---- Notices. A receipt is a notice that the receiver makes for itself. ---- */

static struct packet *new_notice(prn_node *node, unsigned to, uint32_t number)
{
    struct packet *notice = packet_new(node, PACKET_NOTICE, to, sizeof number);
    if (notice) {
        notice->size = sizeof number;
        memcpy(notice->bytes, &number, sizeof number);
    }
    return notice;
}

static struct packet *take_match(struct packet_queue *queue, const struct packet *wanted)
{
    for (struct packet *before = NULL, *packet = queue->first; packet; packet = packet->next) {
        if (packet->from == wanted->from && !memcmp(packet->bytes, wanted->bytes, wanted->size)) {
            *(before ? &before->next : &queue->first) = packet->next;
            if (packet == queue->last)
                queue->last = before;
            return packet;
        }
        before = packet;
    }
    return NULL;
}

static uint64_t send_notice(prn_node *node, unsigned to, struct prn_stamp stamp)
{
    uint32_t number = node->post.own.sent++;
    if (node->system->settings.ack == ACK_SPA_FIFO) {
        node_refuse(node, "prn_sending() cannot promise the order that --ack spa-fifo needs");
        return number;
    }
    struct packet *notice = new_notice(node, to, number);
    if (notice) {
        notice->counted = true;
        notice->earliest = stamp;
        post_dispatch(node, notice);
    }
    return TOKEN_IS_NOTICE | number;
}

static void keep_receipt(prn_node *node, unsigned from, uint32_t number)
{
    struct packet *receipt = new_notice(node, node->id, number);
    if (receipt) {
        receipt->from = (uint16_t)from;
        packet_push(&node->post.own.receipts, receipt);
    }
}

void own_notice_arrived(prn_node *node, struct packet *notice)
{
    struct own_messages *own = &node->post.own;
    struct packet *receipt = take_match(&own->covered, notice);
    packet_push(receipt ? &own->late : &own->notices, notice);
    if (receipt)
        packet_free(node, receipt);
}

void own_cover_receipts(prn_node *node)
{
    struct own_messages *own = &node->post.own;
    for (size_t i = 0; i < own->counted.count; i++)
        node->system->agent->received(node, &(struct packet){.flags = own->counted.items[i]});
    own->counted.count = 0;

    while (own->receipts.first) {
        struct packet *receipt = packet_pop(&own->receipts);
        struct packet *notice = take_match(&own->notices, receipt);
        packet_push(notice ? &node->post.taken : &own->covered, notice ? notice : receipt);
        if (notice)
            packet_free(node, receipt);
    }
}

void own_end_service(prn_node *node)
{
    struct own_messages *own = &node->post.own;
    packet_discard(own->notices.first);
    packet_discard(own->late.first);
    packet_discard(own->receipts.first);
    packet_discard(own->covered.first);
    free(own->counted.items);
    *own = (struct own_messages){0};
}

/* ---- The program's calls ---- */

uint64_t prn_sending(prn_node *node, unsigned to, struct prn_stamp stamp)
{
    const struct agent *agent = node->system->agent;
    if (!service_is(node, PRN_GVT, __func__) || post_check_message(node, to, stamp, 0))
        return 0;
    if (prn_before(stamp, node->service.gvt)) {
        node_refuse_past(node, "a message for", stamp);
        return 0;
    }
    node->post.own.used = true;
    post_finish_composing(node);
    struct packet message = {.earliest = stamp};
    bool counted = agent->counts && agent->sending(node, &message);
    return (uint64_t)node->service.generation << GENERATION_SHIFT |
           (counted ? message.flags : send_notice(node, to, stamp));
}

void prn_received(prn_node *node, unsigned from, struct prn_stamp stamp, uint64_t token)
{
    const struct agent *agent = node->system->agent;
    uint64_t generation = token >> GENERATION_SHIFT;
    if (!service_is(node, PRN_GVT, __func__))
        return;
    if (generation && generation < node->service.generation)
        return; /* like a packet, it stopped counting when its service ended */

    node->post.own.used = true;
    if (from >= node->system->settings.nodes)
        node_refuse(node, "a message from node %u, but there are only %u nodes", from,
                    node->system->settings.nodes);
    else if (generation != node->service.generation || !(token & TOKEN_IS_NOTICE || agent->counts))
        node_refuse(node, "prn_received() has a token that prn_sending() did not give");
    else if (prn_before(stamp, node->service.gvt))
        node_refuse_past(node, "a message has come for", stamp);
    else if (token & TOKEN_IS_NOTICE)
        keep_receipt(node, from, (uint32_t)token);
    else if (!ARRAY_PUSH(&node->post.own.counted, (uint16_t)token))
        system_out_of_memory(node->system);
}
