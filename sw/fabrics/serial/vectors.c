/* A board that only reduces. A round trip takes the latest vectors of all nodes at one instant, has
 * the board reduce them, and brings back each port's output. Every output is then a snapshot,
 * although the ports are written one after another. */
#include "fabrics/serial/serial.h"

#include <string.h>

struct progress {
    /* The node's vectors are numbered from 1 under each program. These are the last to have come
     * so far: from the node, into a round trip, back in an output, and from there to the node. */
    uint64_t published, taken, delivered, sampled;
    atomic_bool kept;   /* its input must not be replaced until a round trip has taken it */
    atomic_bool lacked; /* the node has found it so */
    atomic_bool unread;
};

struct vectors {
    /* Under the lock */
    unsigned size, publishers;
    bool pending;
    struct progress progress[BRIDGE_MAX_PORTS];
    struct vector inputs[BRIDGE_MAX_PORTS], outputs[BRIDGE_MAX_PORTS];
    /* With the line */
    struct vector taken[BRIDGE_MAX_PORTS], brought[BRIDGE_MAX_PORTS];
};

static struct progress *progress_of(const prn_node *node)
{
    struct vectors *vectors = serial_of(node)->state;
    return &vectors->progress[node->id];
}

/* ---- Round trips ---- */

static void restart(struct serial *serial, const struct layout *layout)
{
    struct vectors *vectors = serial->state;
    memset(vectors->progress, 0, sizeof vectors->progress);
    vectors->size = layout->count;
    vectors->publishers = 0;
    vectors->pending = false;
}

/* Until every node has published, an output would stand for fewer than all. */
static bool is_due(const struct serial *serial)
{
    const struct vectors *vectors = serial->state;
    return vectors->pending && vectors->publishers == serial->system->settings.nodes;
}

static void round_trip(struct serial *serial)
{
    struct vectors *vectors = serial->state;
    unsigned nodes = serial->system->settings.nodes;

    pthread_mutex_lock(&serial->lock);
    for (unsigned id = 0; id < nodes; id++) {
        vectors->taken[id] = vectors->inputs[id];
        vectors->progress[id].taken = vectors->progress[id].published;
        vectors->progress[id].kept = false;
    }
    vectors->pending = false;
    pthread_mutex_unlock(&serial->lock);

    if (board_reduce(&serial->board, nodes, vectors->taken, vectors->brought))
        return;

    pthread_mutex_lock(&serial->lock);
    for (unsigned id = 0; id < nodes; id++) {
        vectors->outputs[id] = vectors->brought[id];
        vectors->progress[id].delivered = vectors->progress[id].taken;
        vectors->progress[id].unread = true;
    }
    pthread_mutex_unlock(&serial->lock);
}

/* ---- The port ---- */

static bool publish(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    struct serial *serial = serial_of(node);
    struct vectors *vectors = serial->state;
    struct progress *progress = progress_of(node);

    pthread_mutex_lock(&serial->lock);
    bool blocked = progress->kept;
    progress->lacked = blocked;
    if (!blocked) {
        memcpy(vectors->inputs[node->id].values, vector, vectors->size * sizeof *vector);
        progress->kept = mode == PRN_KEEP;
        vectors->publishers += !progress->published;
        progress->published++;
        vectors->pending = true;
        pthread_cond_broadcast(&serial->changed);
    }
    pthread_mutex_unlock(&serial->lock);
    return !blocked;
}

/* A round trip cannot take a later vector without this one. */
static bool settled(prn_node *node)
{
    (void)node;
    return true;
}

static bool sample(prn_node *node, struct prn_value *vector)
{
    struct serial *serial = serial_of(node);
    struct vectors *vectors = serial->state;
    struct progress *progress = progress_of(node);
    if (!progress->unread)
        return false;
    pthread_mutex_lock(&serial->lock);
    memcpy(vector, vectors->outputs[node->id].values, vectors->size * sizeof *vector);
    progress->sampled = progress->delivered;
    progress->unread = false;
    pthread_mutex_unlock(&serial->lock);
    return true;
}

static bool reduced(prn_node *node)
{
    const struct progress *progress = progress_of(node);
    return progress->sampled == progress->published;
}

static bool has_news(prn_node *node)
{
    const struct progress *progress = progress_of(node);
    return progress->unread || (progress->lacked && !progress->kept);
}

static const struct direct_port port = {
    .publish = publish,
    .settled = settled,
    .sample = sample,
    .reduced = reduced,
};

const struct exchange vector_exchange = {
    .size = sizeof(struct vectors),
    .restart = restart,
    .is_due = is_due,
    .round_trip = round_trip,
    .has_news = has_news,
    .port = &port,
};
