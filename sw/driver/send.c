/* Messages on their way out: into a batch, past the agent, onto the host network. */
#include "driver/record.h"
#include "driver/system.h"
#include "driver/topology.h"
#include "support/reduce.h"

enum {
    /* Large enough to share out the cost of a send, and small enough for MPI to send eagerly. */
    BATCH_BYTES = 3968,
    CLAIM_AHEAD = 4 * CACHE_LINE,
    POLLS_TO_FLUSH = 64,
};

int post_open(prn_node *node)
{
    const struct settings *settings = &node->system->settings;
    struct post *post = &node->post;

    post->earliest_held = post->earliest_arrived = prn_never();
    post->time_limit = reduce_ones(settings->data_bits);
    post->batches = aligned_zeros(settings->nodes, sizeof(struct packet *));
    post->filling = aligned_zeros(settings->nodes, sizeof *post->filling);
    return post->batches && post->filling ? PRN_OK : system_out_of_memory(node->system);
}

void post_close(prn_node *node)
{
    struct post *post = &node->post;

    post_end_service(node);
    for (unsigned i = 0; i < post->filling_count; i++)
        free(post->batches[post->filling[i]]);
    free(post->batches);
    free(post->filling);
    free(post->reading);
    packet_discard(post->held.first);
    packet_discard(post->inbox.first);
    packet_discard(post->control.first);
}

struct prn_stamp post_earliest_unsent(const prn_node *node)
{
    const struct post *post = &node->post;
    struct prn_stamp earliest = post->earliest_held;
    for (unsigned i = 0; i < post->filling_count; i++)
        earliest = prn_earlier(earliest, post->batches[post->filling[i]]->earliest);
    return earliest;
}

static bool try_to_send(prn_node *node, struct packet *packet)
{
    if (packet->counted && !node->system->agent->sending(node, packet))
        return false;
    node_transmit(node, packet);
    return true;
}

/* A packet queues behind those that are held, so that links stay in order. */
void post_dispatch(prn_node *node, struct packet *packet)
{
    struct post *post = &node->post;
    if (packet->counted && prn_before(packet->earliest, node->service.gvt))
        node_refuse_past(node, "a message for", packet->earliest);
    if (!post->held.first && try_to_send(node, packet))
        return;
    packet_push(&post->held, packet);
    post->earliest_held = prn_earlier(post->earliest_held, packet->earliest);
    post_observe(node);
}

void post_release(prn_node *node)
{
    struct post *post = &node->post;
    bool earliest_left = false;
    while (post->held.first) {
        struct packet *packet = post->held.first;
        struct packet *next = packet->next;
        bool is_earliest = stamp_equal(packet->earliest, post->earliest_held);
        if (!try_to_send(node, packet))
            break;
        post->held.first = next;
        earliest_left |= is_earliest;
        node->service.unannounced |= !next;
    }
    if (!earliest_left)
        return;

    post->earliest_held = prn_never();
    for (const struct packet *packet = post->held.first; packet; packet = packet->next)
        post->earliest_held = prn_earlier(post->earliest_held, packet->earliest);
    post_observe(node);
    if (node->service.running)
        node->system->agent->clock(node, node->service.clock, post->earliest_held);
}

bool prn_is_congested(const prn_node *node)
{
    return node->post.held.first;
}

void prn_flush(prn_node *node)
{
    struct post *post = &node->post;
    for (unsigned i = 0; i < post->filling_count; i++) {
        post_dispatch(node, post->batches[post->filling[i]]);
        post->batches[post->filling[i]] = NULL;
    }
    post->filling_count = post->polls = 0;
}

void post_finish_composing(prn_node *node)
{
    if (node->post.filling_count && node->system->settings.simulated)
        prn_flush(node);
}

void post_poll(prn_node *node)
{
    if (node->post.filling_count &&
        (node->system->settings.simulated || ++node->post.polls == POLLS_TO_FLUSH))
        prn_flush(node);
}

int post_check_message(prn_node *node, unsigned to, struct prn_stamp stamp, size_t size)
{
    const prn_system *system = node->system;
    bool counted = node->service.running && node->service.kind == PRN_GVT;

    if (to >= system->settings.nodes)
        return node_refuse(node, "a message to node %u, but there are only %u nodes", to,
                           system->settings.nodes);
    if (size > PRN_MAX_MESSAGE)
        return node_refuse(node, "a message of %zu bytes, but the limit is %u", size,
                           PRN_MAX_MESSAGE);
    if (counted && !stamp_fits(&node->post, stamp))
        return node_refuse_stamp(node, stamp);
    if (counted && system->settings.reduce != REDUCE_GLOBAL &&
        !topology_has_link(system->topology, node->id, to))
        return node_refuse(node, "a message to node %u, over a link that was not declared", to);
    return system_status(system);
}

/* Returns a batch with room for the message, or NULL if the run has failed. */
static struct packet *find_room(prn_node *node, unsigned to, struct prn_stamp stamp, size_t size)
{
    struct post *post = &node->post;
    if (post_check_message(node, to, stamp, size))
        return NULL;

    post_finish_composing(node);
    size_t span = record_span(size);
    struct packet *old = post->batches[to];
    if (old && old->size + span <= BATCH_BYTES)
        return old;

    bool alone = node->system->settings.simulated || span > BATCH_BYTES;
    struct packet *batch = packet_new(node, PACKET_DATA, to, alone ? span : BATCH_BYTES);
    if (!batch)
        return NULL;
    for (size_t offset = 0; offset < CLAIM_AHEAD && offset < batch->capacity; offset += CACHE_LINE)
        claim_line(batch->bytes + offset);
    batch->counted = node->service.running && node->service.kind == PRN_GVT;
    batch->earliest = stamp;
    post->batches[to] = batch;
    if (old)
        post_dispatch(node, old);
    else
        post->filling[post->filling_count++] = (uint16_t)to;
    return batch;
}

void *prn_compose(prn_node *node, unsigned to, struct prn_stamp stamp, size_t size)
{
    const prn_system *system = node->system;
    struct packet *batch = to < system->settings.nodes ? node->post.batches[to] : NULL;
    if (!batch || size > BATCH_BYTES || batch->size + record_span(size) > BATCH_BYTES ||
        !stamp_fits(&node->post, stamp) || system->settings.simulated) {
        batch = find_room(node, to, stamp, size);
        if (!batch)
            return NULL;
    }

    /* The node that last read this packet may still hold the lines ahead. */
    if (batch->size + CLAIM_AHEAD < batch->capacity)
        claim_line(batch->bytes + batch->size + CLAIM_AHEAD);
    struct record *record = (struct record *)(batch->bytes + batch->size);
    *record = (struct record){.time = stamp.time, .depth = stamp.depth, .size = (uint32_t)size};
    batch->size += (uint32_t)record_span(size);
    batch->earliest = prn_earlier(batch->earliest, stamp);
    return record->data;
}

int prn_send(prn_node *node, unsigned to, struct prn_stamp stamp, const void *data, size_t size)
{
    void *room = prn_compose(node, to, stamp, size);
    if (!room)
        return system_status(node->system);
    if (size)
        memcpy(room, data, size);
    post_finish_composing(node);
    return PRN_OK;
}
