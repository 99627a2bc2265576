/* The `serial` fabric. Nodes are threads, and their reductions happen on a board.
 *
 * A round trip on the line is slow, so one courier makes it for all nodes at once. It takes their
 * latest vectors at one instant, has the board reduce them, and brings back each port's output.
 * Every output is then a snapshot, although the ports are written one after another. */
#include "fabrics/local.h"
#include "fabrics/serial/board.h"

#include <stdio.h>
#include <string.h>

struct desk {
    /* The node's vectors are numbered from 1 under each program. These are the last to have come
     * so far: to the desk, to the courier, back in an output, and from there to the node. */
    uint64_t published, taken, delivered, sampled;
    atomic_bool kept;   /* its input must not be replaced until the courier has taken it */
    atomic_bool lacked; /* the node has found it so */
    atomic_bool unread;
};

struct serial {
    prn_system *system;
    pthread_t thread;
    bool has_thread;

    pthread_mutex_t lock;
    pthread_cond_t posted;
    bool pending, stopping;
    unsigned publishers;
    struct desk desks[BRIDGE_MAX_PORTS];
    struct vector inputs[BRIDGE_MAX_PORTS], outputs[BRIDGE_MAX_PORTS];

    pthread_mutex_t board_lock; /* held through a round trip, and taken before `lock` */
    struct board board;
    struct vector taken[BRIDGE_MAX_PORTS], brought[BRIDGE_MAX_PORTS];
};

static struct serial *serial_of(const prn_node *node)
{
    return node->system->reducer_state;
}

static int board_failure(const struct serial *serial)
{
    const struct error *error = &serial->board.error;
    return system_fail(serial->system, error->status, "%s", error->text);
}

/* ---- The courier ---- */

/* Until every node has published, an output would stand for fewer than all. */
static bool has_errand(const struct serial *serial)
{
    return serial->pending && serial->publishers == serial->system->settings.nodes;
}

static bool await_errand(struct serial *serial)
{
    pthread_mutex_lock(&serial->lock);
    while (!serial->stopping && !has_errand(serial))
        pthread_cond_wait(&serial->posted, &serial->lock);
    bool stopping = serial->stopping;
    pthread_mutex_unlock(&serial->lock);
    return !stopping;
}

/* Returns false if a new program has cancelled the errand. */
static bool take_inputs(struct serial *serial, unsigned nodes)
{
    pthread_mutex_lock(&serial->lock);
    bool wanted = has_errand(serial);
    for (unsigned id = 0; wanted && id < nodes; id++) {
        serial->taken[id] = serial->inputs[id];
        serial->desks[id].taken = serial->desks[id].published;
        serial->desks[id].kept = false;
    }
    serial->pending &= !wanted;
    pthread_mutex_unlock(&serial->lock);
    return wanted;
}

static void deliver_outputs(struct serial *serial, unsigned nodes)
{
    pthread_mutex_lock(&serial->lock);
    for (unsigned id = 0; id < nodes; id++) {
        serial->outputs[id] = serial->brought[id];
        serial->desks[id].delivered = serial->desks[id].taken;
        serial->desks[id].unread = true;
    }
    pthread_mutex_unlock(&serial->lock);
}

static void *courier(void *argument)
{
    struct serial *serial = argument;
    unsigned nodes = serial->system->settings.nodes;

    while (!system_status(serial->system) && await_errand(serial)) {
        pthread_mutex_lock(&serial->board_lock);
        if (take_inputs(serial, nodes)) {
            if (board_reduce(&serial->board, nodes, serial->taken, serial->brought))
                board_failure(serial);
            else
                deliver_outputs(serial, nodes);
        }
        pthread_mutex_unlock(&serial->board_lock);
        system_wake(serial->system);
    }
    return NULL;
}

/* ---- The port ---- */

static bool publish(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    struct serial *serial = serial_of(node);
    struct desk *desk = &serial->desks[node->id];

    pthread_mutex_lock(&serial->lock);
    bool blocked = desk->kept;
    desk->lacked = blocked;
    if (!blocked) {
        memcpy(serial->inputs[node->id].values, vector, serial->board.size * sizeof *vector);
        desk->kept = mode == PRN_KEEP;
        serial->publishers += !desk->published;
        desk->published++;
        serial->pending = true;
        pthread_cond_signal(&serial->posted);
    }
    pthread_mutex_unlock(&serial->lock);
    return !blocked;
}

/* The courier cannot take a later vector without this one. */
static bool settled(prn_node *node)
{
    (void)node;
    return true;
}

static bool sample(prn_node *node, struct prn_value *vector)
{
    struct serial *serial = serial_of(node);
    struct desk *desk = &serial->desks[node->id];
    if (!desk->unread)
        return false;
    pthread_mutex_lock(&serial->lock);
    memcpy(vector, serial->outputs[node->id].values, serial->board.size * sizeof *vector);
    desk->sampled = desk->delivered;
    desk->unread = false;
    pthread_mutex_unlock(&serial->lock);
    return true;
}

static bool reduced(prn_node *node)
{
    const struct desk *desk = &serial_of(node)->desks[node->id];
    return desk->sampled == desk->published;
}

static bool has_news(prn_node *node)
{
    const struct desk *desk = &serial_of(node)->desks[node->id];
    return desk->unread || (desk->lacked && !desk->kept);
}

/* ---- The fabric ---- */

static void clear_desks(struct serial *serial)
{
    pthread_mutex_lock(&serial->lock);
    memset(serial->desks, 0, sizeof serial->desks);
    serial->publishers = 0;
    serial->pending = false;
    pthread_mutex_unlock(&serial->lock);
}

static int program(prn_node *node, const struct layout *layout)
{
    struct serial *serial = serial_of(node);
    pthread_mutex_lock(&serial->board_lock);
    clear_desks(serial);
    if (board_program(&serial->board, layout->ops, layout->count))
        board_failure(serial);
    pthread_mutex_unlock(&serial->board_lock);
    return system_status(node->system);
}

static void report_traffic(prn_system *system, struct bridge *bridge)
{
    figure_sum(system, "serial.round_trips", (double)bridge->round_trips);
    figure_sum(system, "serial.retries", (double)bridge->retries);
    figure_sum(system, "serial.bytes", (double)(bridge->bytes_sent + bridge->bytes_received));
    bridge->round_trips = bridge->retries = bridge->bytes_sent = bridge->bytes_received = 0;
}

static int begin(prn_system *system)
{
    struct serial *serial = system->reducer_state;
    clear_desks(serial);
    serial->stopping = false;

    int cause = pthread_create(&serial->thread, NULL, courier, serial);
    serial->has_thread = !cause;
    if (cause)
        return system_fail(system, PRN_FAILED, "cannot start a thread: %s", strerror(cause));
    return PRN_OK;
}

static void end(prn_system *system)
{
    struct serial *serial = system->reducer_state;
    if (!serial->has_thread)
        return;
    pthread_mutex_lock(&serial->lock);
    serial->stopping = true;
    pthread_cond_signal(&serial->posted);
    pthread_mutex_unlock(&serial->lock);
    pthread_join(serial->thread, NULL);
    report_traffic(system, &serial->board.bridge);
}

static int fit_settings(prn_system *system, const struct board *board)
{
    char name[sizeof system->error.text];
    (void)snprintf(name, sizeof name, "the board on %s", system->settings.device);
    if (board->tag_bits != board->data_bits || (board->data_bits != 32 && board->data_bits != 64))
        return system_fail(system, PRN_FAILED,
                           "%s has %u + %u bits, and the profiles 32 + 32 or 64 + 64", name,
                           board->data_bits, board->tag_bits);
    return system_fit_hardware(system, name, board->ports, board->data_bits);
}

static int open_serial(prn_system *system)
{
    if (!system->settings.device)
        return system_fail(system, PRN_INVALID,
                           "--fabric serial needs --device, the board's serial port");
    if (system->settings.reduce != REDUCE_GLOBAL)
        return system_fail(system, PRN_INVALID, "--fabric serial has only --reduce global, not %s",
                           prn_get(system, "reduce"));

    struct serial *serial = calloc(1, sizeof *serial);
    if (!serial)
        return system_out_of_memory(system);
    system->reducer_state = serial;
    serial->system = system;
    pthread_mutex_init(&serial->lock, NULL);
    pthread_mutex_init(&serial->board_lock, NULL);
    pthread_cond_init(&serial->posted, NULL);

    if (board_open(&serial->board, system->settings.device))
        return board_failure(serial);
    return fit_settings(system, &serial->board);
}

static void close_serial(prn_system *system)
{
    struct serial *serial = system->reducer_state;
    if (!serial)
        return;
    board_close(&serial->board);
    pthread_cond_destroy(&serial->posted);
    pthread_mutex_destroy(&serial->board_lock);
    pthread_mutex_destroy(&serial->lock);
    free(serial);
}

/* Under `host` too, the firmware runs, with its figures and its options. */
static const struct agent *agent(const prn_system *system)
{
    return system->settings.ack == ACK_HOST ? &ap_agent : NULL;
}

static const struct direct_port port = {
    .publish = publish,
    .settled = settled,
    .sample = sample,
    .reduced = reduced,
};

static const struct reducer reducer = {
    .open = open_serial,
    .close = close_serial,
    .begin = begin,
    .end = end,
    .usual_ack = ACK_TPA,
    .agent = agent,
    .program = program,
    .has_news = has_news,
    .port = &port,
};

const struct fabric serial_fabric = {&local_transport, &reducer};
