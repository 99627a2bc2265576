/* Packets on their way in: off the host network, to the host, and then to the agent. */
#include "driver/record.h"
#include "driver/system.h"

enum { CLAIM_AHEAD = 16 * CACHE_LINE };

void post_observe(prn_node *node)
{
    const struct transport *transport = node->system->transport;
    if (!transport->observe || !node->service.running || node->service.kind != PRN_GVT)
        return;
    struct prn_stamp packets = prn_earlier(node->post.earliest_arrived, node->post.earliest_held);
    transport->observe(node, prn_earlier(node->service.clock, packets));
}

static void sort(prn_node *node, struct packet *packet)
{
    struct post *post = &node->post;
    bool current = node->service.running && packet->generation == node->service.generation;

    packet->counted &= current;
    if (packet->counted) {
        post->earliest_arrived = prn_earlier(post->earliest_arrived, packet->earliest);
        post_observe(node);
    }
    if (packet->counted || (packet->kind == PACKET_ACK && current))
        node->system->agent->arrived(node, packet);

    if (packet->kind == PACKET_NOTICE && current)
        own_notice_arrived(node, packet);
    else if (packet->kind == PACKET_ACK || packet->kind == PACKET_NOTICE)
        packet_free(node, packet);
    else
        packet_push(packet->kind == PACKET_DATA ? &post->inbox : &post->control, packet);
}

void post_collect(prn_node *node)
{
    const struct transport *transport = node->system->transport;
    for (struct packet *packet = transport->receive(node); packet;
         packet = transport->receive(node))
        sort(node, packet);
}

bool post_has_message(const prn_node *node)
{
    return node->post.cursor != node->post.end || node->post.inbox.first;
}

static bool open_next_packet(prn_node *node)
{
    struct post *post = &node->post;

    if (post->reading && !post->reading->counted)
        packet_free(node, post->reading);
    if (!post->inbox.first && post->unserved) {
        node_serve(node); /* a host that only receives must still collect and return credits */
    } else if (!post->inbox.first) {
        post_finish_composing(node);
        post_collect(node);
    }
    post->reading = packet_pop(&post->inbox);
    if (!post->reading) {
        post->unserved = true;
        return false;
    }
    post->cursor = post->reading->bytes;
    post->end = post->cursor + post->reading->size;
    return true;
}

bool prn_receive(prn_node *node, struct prn_message *message)
{
    struct post *post = &node->post;
    if (post->cursor == post->end && !open_next_packet(node))
        return false;

    if (post->end - post->cursor > CLAIM_AHEAD)
        claim_line(post->cursor + CLAIM_AHEAD);
    const struct record *record = (const struct record *)post->cursor;
    *message = (struct prn_message){
        .data = record->data,
        .size = record->size,
        .stamp = {record->time, record->depth},
        .from = post->reading->from,
    };
    post->cursor += record_span(record->size);
    if (post->cursor == post->end && post->reading->counted)
        packet_push(&post->taken, post->reading);
    return true;
}

/* The packet that holds the host's message lives on until the next prn_receive(). */
static void retire(prn_node *node, struct packet *packet)
{
    packet->counted = false;
    if (packet != node->post.reading)
        packet_free(node, packet);
}

static struct prn_stamp earliest_counted(const struct packet_queue *queue,
                                         struct prn_stamp earliest)
{
    for (const struct packet *packet = queue->first; packet; packet = packet->next)
        if (packet->counted)
            earliest = prn_earlier(earliest, packet->earliest);
    return earliest;
}

static void cover(prn_node *node, struct packet_queue *queue)
{
    struct post *post = &node->post;
    while (queue->first) {
        struct packet *packet = packet_pop(queue);
        node->system->agent->received(node, packet);
        retire(node, packet);
    }

    bool half_read = post->reading && post->reading->counted;
    struct prn_stamp earliest = half_read ? post->reading->earliest : prn_never();
    earliest = earliest_counted(&post->inbox, earliest_counted(&post->taken, earliest));
    post->earliest_arrived =
        earliest_counted(&post->own.notices, earliest_counted(&post->own.late, earliest));
}

void post_cover_taken(prn_node *node)
{
    if (node->post.own.used)
        own_cover_receipts(node);
    if (node->post.taken.first)
        cover(node, &node->post.taken);
}

void post_cover_late(prn_node *node)
{
    prn_flush(node);
    cover(node, &node->post.own.late);
    post_observe(node);
    node->system->agent->clock(node, node->service.clock, node->post.earliest_held);
}

void post_end_service(prn_node *node)
{
    struct post *post = &node->post;

    own_end_service(node);
    while (post->taken.first)
        retire(node, packet_pop(&post->taken));
    if (post->reading)
        post->reading->counted = false;
    for (struct packet *packet = post->inbox.first; packet; packet = packet->next)
        packet->counted = false;
    for (struct packet *packet = post->held.first; packet; packet = packet->next)
        packet->counted = false;
    post->earliest_arrived = prn_never();
}
