/* A run: on threads or coroutines that the transport starts, or on those that attach themselves. */
#include "driver/settings.h"

static void end_run(prn_system *system)
{
    if (system->reducer_has_begun && system->reducer->end)
        system->reducer->end(system);
    if (system->transport->end)
        system->transport->end(system);
    for (unsigned i = 0; i < system->local_count; i++)
        packet_pool_free(&system->nodes[i].pool);
    free(system->nodes);
    system->nodes = NULL;
}

/* end_run() follows unless it fails. */
static int begin_run(prn_system *system)
{
    system->nodes = aligned_zeros(system->local_count, sizeof *system->nodes);
    if (!system->nodes)
        return system_out_of_memory(system);
    system->figures.count = 0;
    for (unsigned i = 0; i < system->local_count; i++) {
        system->nodes[i].system = system;
        system->nodes[i].id = system->first_local + i;
    }

    int status = system->transport->begin ? system->transport->begin(system) : PRN_OK;
    system->reducer_has_begun = status == PRN_OK;
    if (!status && system->reducer->begin)
        status = system->reducer->begin(system);
    if (status)
        end_run(system);
    return status;
}

/* The node serves the others until all have finished. */
static void finish(prn_node *node)
{
    if (!system_status(node->system)) {
        if (node->service.running && node->service.kind == PRN_ROUNDS)
            round_leave(node);
        barrier(node, COLLECTIVE_RETURN, NULL, 0);
    }
    service_stop(node);
    post_close(node);
}

static void run_host(prn_node *node)
{
    prn_system *system = node->system;
    int status = post_open(node) ? PRN_OK : system->host(node, system->context);
    if (status)
        system_fail(system, status == PRN_INVALID ? PRN_INVALID : PRN_FAILED,
                    "node %u returned status %d", node->id, status);
    finish(node);
}

int prn_run(prn_system *system, int (*host)(prn_node *node, void *context), void *context)
{
    int status = prn_open(system);
    if (status)
        return status;
    if (system->nodes)
        return system_fail(system, PRN_INVALID, "prn_run() is called during a run");

    system->host = host;
    system->context = context;
    if (begin_run(system) == PRN_OK) {
        system->transport->run(system, run_host);
        end_run(system);
    }
    system->host = NULL;
    return system_status(system);
}

/* ---- The program's own threads. The first to attach begins a run, and the last ends it. ---- */

static int check_attachment(prn_system *system, unsigned id)
{
    if (system->settings.simulated)
        return system_fail(system, PRN_INVALID,
                           "prn_attach() needs a fabric in real time: on %s, use prn_run()",
                           prn_get(system, "fabric"));
    if (system->host)
        return system_fail(system, PRN_INVALID, "prn_attach() is called during prn_run()");
    if (id >= system->settings.nodes)
        return system_fail(system, PRN_INVALID,
                           "prn_attach() names node %u, but there are only %u nodes", id,
                           system->settings.nodes);
    if (id - system->first_local >= system->local_count)
        return system_fail(system, PRN_INVALID,
                           "prn_attach() names node %u, but this process is node %u", id,
                           system->first_local);
    return PRN_OK;
}

/* These two are called with the lock. */
static void leave(prn_node *node)
{
    prn_system *system = node->system;
    node->standing = NODE_DETACHED;
    if (--system->attached == 0) {
        end_run(system);
        pthread_cond_broadcast(&system->run_ended);
    }
}

static prn_node *attach(prn_system *system, unsigned id)
{
    if (prn_open(system) || check_attachment(system, id))
        return NULL;
    while (system->nodes && system_node(system, id)->standing == NODE_DETACHED &&
           !system_status(system))
        pthread_cond_wait(&system->run_ended, &system->attaching);
    if (system_status(system) ||
        (!system->nodes && (fabric_prefer_counting(system) || begin_run(system))))
        return NULL;

    prn_node *node = system_node(system, id);
    if (node->standing == NODE_ATTACHED) {
        system_fail(system, PRN_INVALID, "prn_attach() names node %u, which is attached already",
                    id);
        return NULL;
    }
    node->standing = NODE_ATTACHED;
    system->attached++;
    if (post_open(node) == PRN_OK)
        return node;
    post_close(node);
    leave(node);
    return NULL;
}

prn_node *prn_attach(prn_system *system, unsigned id)
{
    if (!system)
        return NULL;
    pthread_mutex_lock(&system->attaching);
    prn_node *node = attach(system, id);
    pthread_mutex_unlock(&system->attaching);
    return node;
}

int prn_detach(prn_node *node)
{
    if (!node)
        return PRN_FAILED;
    prn_system *system = node->system;
    if (node->standing != NODE_ATTACHED)
        return node_refuse(node, "prn_detach() needs a node from prn_attach()");
    finish(node);
    system_wake(system); /* in case it failed */

    pthread_mutex_lock(&system->attaching);
    leave(node);
    pthread_mutex_unlock(&system->attaching);
    return system_status(system);
}

void run_abandon(prn_system *system)
{
    for (unsigned i = 0; system->attached; i++) {
        if (system->nodes[i].standing == NODE_ATTACHED) {
            node_refuse(&system->nodes[i], "prn_free() is called before prn_detach()");
            prn_detach(&system->nodes[i]);
        }
    }
}
