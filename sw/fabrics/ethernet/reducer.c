/* The reducer of `--board`. Each node works its own socket, so no other thread stands between it
 * and the board. But a node may be away at its own work for any time. So in each process a thread
 * renews the lease, and sees that the last vector of such a node arrives. */
#include "driver/system.h"
#include "fabrics/ethernet/lease.h"
#include "fabrics/ethernet/reporter.h"
#include "fabrics/patience.h"
#include "support/aligned.h"

#include <signal.h>
#include <stdio.h>

enum { DATA_BITS = 64, POLL_NS = 100 * 1000, KEEPER_PERIOD_NS = 5 * 1000 * 1000 };

struct port {
    _Alignas(CACHE_PAIR) pthread_mutex_t lock;
    struct reporter reporter;
};

struct ethernet {
    struct endpoint control; /* the keeper's, while that runs */
    bool claimed;

    struct port *ports; /* for the nodes of this process */
    unsigned port_count;

    pthread_t keeper;
    bool has_keeper;
    atomic_bool ending;
};

/* Makes an endpoint's error the system's. */
static int pass_on(prn_system *system, const struct endpoint *endpoint)
{
    if (endpoint->error.status)
        return system_fail(system, endpoint->error.status, "%s", endpoint->error.text);
    return system_status(system);
}

/* ---- The port ---- */

static struct port *port_of(const prn_node *node)
{
    const struct ethernet *ethernet = node->system->reducer_state;
    return &ethernet->ports[node->id - node->system->first_local];
}

static struct reporter *lock(const prn_node *node)
{
    struct port *port = port_of(node);
    pthread_mutex_lock(&port->lock);
    return &port->reporter;
}

static bool unlock(const prn_node *node, bool result)
{
    struct port *port = port_of(node);
    pass_on(node->system, &port->reporter.endpoint);
    pthread_mutex_unlock(&port->lock);
    return result;
}

static bool publish(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    return unlock(node, reporter_publish(lock(node), vector, mode));
}

static bool settled(prn_node *node)
{
    return unlock(node, reporter_is_settled(lock(node)));
}

static bool sample(prn_node *node, struct prn_value *vector)
{
    return unlock(node, reporter_sample(lock(node), vector));
}

static bool reduced(prn_node *node)
{
    return unlock(node, lock(node)->progress == VECTOR_SAMPLED);
}

static bool has_news(prn_node *node)
{
    struct reporter *reporter = lock(node);
    reporter_work(reporter);
    bool news = reporter->unread || reporter->newly_stored;
    reporter->newly_stored = false;
    return unlock(node, news);
}

static int program(prn_node *node, const struct layout *layout)
{
    prn_system *system = node->system;
    for (unsigned i = 0; i < system->local_count; i++) {
        reporter_program(lock(&system->nodes[i]), layout);
        unlock(&system->nodes[i], true);
    }
    return system_status(system);
}

/* ---- The keeper ---- */

static void *keep(void *context)
{
    prn_system *system = context;
    struct ethernet *ethernet = system->reducer_state;
    uint64_t renewed = monotonic_nanoseconds();

    while (!atomic_load(&ethernet->ending) && !system_status(system)) {
        nanosleep(&(struct timespec){.tv_nsec = KEEPER_PERIOD_NS}, NULL);
        for (unsigned i = 0; i < ethernet->port_count; i++) {
            struct port *port = &ethernet->ports[i];
            if (pthread_mutex_trylock(&port->lock))
                continue;
            if (!reporter_is_settled(&port->reporter))
                reporter_work(&port->reporter);
            pthread_mutex_unlock(&port->lock);
        }
        if (monotonic_nanoseconds() - renewed >= LEASE_RENEWAL_NS) {
            lease_renew(&ethernet->control);
            pass_on(system, &ethernet->control);
            renewed = monotonic_nanoseconds();
        }
    }
    return NULL;
}

/* It takes none of the program's signals. */
static int start_keeper(prn_system *system, struct ethernet *ethernet)
{
    sigset_t all, before;
    sigfillset(&all);
    atomic_store(&ethernet->ending, false);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(&ethernet->keeper, NULL, keep, system);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    ethernet->has_keeper = !failure;
    if (failure)
        return system_fail(system, PRN_FAILED, "cannot start a thread: %s", strerror(failure));
    return PRN_OK;
}

static void stop_keeper(struct ethernet *ethernet)
{
    atomic_store(&ethernet->ending, true);
    if (ethernet->has_keeper)
        pthread_join(ethernet->keeper, NULL);
    ethernet->has_keeper = false;
}

/* ---- A run ---- */

/* Node 0's process claims the board, and the others learn from it how the claim went. */
static int claim(prn_system *system, struct ethernet *ethernet)
{
    struct endpoint *control = &ethernet->control;
    control->run = lease_new_name();
    if (system_meet(system, &control->run))
        return system_status(system);

    ethernet->claimed = prn_is_root(system) && lease_claim(control) == PRN_OK;
    pass_on(system, control);
    uint64_t runs = ethernet->claimed ? control->runs : 0;
    int status = system_meet(system, &runs);
    control->runs = (uint32_t)runs;
    return status;
}

static int open_ports(prn_system *system, struct ethernet *ethernet)
{
    ethernet->ports = aligned_zeros(system->local_count, sizeof *ethernet->ports);
    if (!ethernet->ports)
        return system_out_of_memory(system);
    while (ethernet->port_count < system->local_count && !system_status(system)) {
        unsigned id = system->first_local + ethernet->port_count;
        struct port *port = &ethernet->ports[ethernet->port_count++];
        pthread_mutex_init(&port->lock, NULL);
        reporter_open(&port->reporter, &ethernet->control, id, system->settings.nodes);
        pass_on(system, &port->reporter.endpoint);
    }
    return system_status(system);
}

static int begin(prn_system *system)
{
    struct ethernet *ethernet = system->reducer_state;
    if (claim(system, ethernet) || open_ports(system, ethernet))
        return system_status(system);
    return start_keeper(system, ethernet);
}

static void add_figures(prn_system *system, struct endpoint *endpoint)
{
    figure_sum(system, "board.datagrams", (double)endpoint->sent);
    figure_sum(system, "board.timeouts", (double)endpoint->unanswered);
    endpoint->sent = endpoint->unanswered = 0;
}

static void end(prn_system *system)
{
    struct ethernet *ethernet = system->reducer_state;
    struct endpoint *control = &ethernet->control;
    stop_keeper(ethernet);
    for (unsigned i = 0; i < ethernet->port_count; i++) {
        struct port *port = &ethernet->ports[i];
        add_figures(system, &port->reporter.endpoint);
        ethernet->claimed &= !port->reporter.endpoint.error.status;
        endpoint_close(&port->reporter.endpoint);
        pthread_mutex_destroy(&port->lock);
    }
    free(ethernet->ports);
    ethernet->ports = NULL;
    ethernet->port_count = 0;

    system_meet(system, &(uint64_t){0});
    if (ethernet->claimed)
        lease_release(control);
    ethernet->claimed = false;
    add_figures(system, control);
}

/* ---- The reducer ---- */

static int open_ethernet(prn_system *system)
{
    struct ethernet *ethernet = calloc(1, sizeof *ethernet);
    system->reducer_state = ethernet;
    if (!ethernet)
        return system_out_of_memory(system);

    const char *address = options_text(&system->options, "board");
    struct board_reply board;
    if (endpoint_open(&ethernet->control, address) || lease_inquire(&ethernet->control, &board))
        return pass_on(system, &ethernet->control);
    ethernet->control.runs = board.runs;

    char name[ERROR_SIZE];
    (void)snprintf(name, sizeof name, "the board at %s", address);
    return system_fit_hardware(system, name, board.ports, DATA_BITS);
}

static void close_ethernet(prn_system *system)
{
    struct ethernet *ethernet = system->reducer_state;
    if (ethernet)
        endpoint_close(&ethernet->control);
    free(ethernet);
}

static const struct direct_port port = {
    .publish = publish,
    .settled = settled,
    .sample = sample,
    .reduced = reduced,
};

const struct reducer ethernet_reducer = {
    .open = open_ethernet,
    .close = close_ethernet,
    .begin = begin,
    .end = end,
    .usual_ack = ACK_COUNT,
    .program = program,
    .has_news = has_news,
    .poll_ns = POLL_NS,
    .port = &port,
};
