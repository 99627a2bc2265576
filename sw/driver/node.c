/* A node's time and its waiting. */
#include "driver/system.h"

#include <inttypes.h>

/* Another process's failure comes over the host network, so prn_status() looks there now and then.
 */
enum { STATUS_CALLS_PER_LOOK = 64 };

static void poll_agent(prn_node *node)
{
    struct service *service = &node->service;
    if (service->running && node->system->agent->poll(node, &service->view))
        service->unread = service->unannounced = true;
}

void node_serve(prn_node *node)
{
    node->post.unserved = node->service.clocked = false;
    post_poll(node);
    post_collect(node);
    if (node->post.own.late.first)
        post_cover_late(node);
    poll_agent(node);
    if (node->post.held.first)
        post_release(node);
}

int node_await(prn_node *node, uint64_t deadline, bool (*done)(prn_node *node))
{
    const prn_system *system = node->system;

    prn_flush(node);
    for (;;) {
        node_serve(node);
        if (system_status(system) || done(node))
            return system_status(system);
        if (deadline != PRN_FOREVER && system->transport->now(node) >= deadline)
            return PRN_OK;
        uint64_t due = node->service.running ? system->agent->deadline(node) : PRN_FOREVER;
        system->transport->wait(node, due < deadline ? due : deadline);
    }
}

static bool has_news(prn_node *node)
{
    return node->service.unannounced || post_has_message(node);
}

int prn_wait(prn_node *node, uint64_t nanoseconds)
{
    uint64_t deadline = PRN_FOREVER;
    if (nanoseconds != PRN_FOREVER && __builtin_add_overflow(prn_now(node), nanoseconds, &deadline))
        deadline = PRN_FOREVER;
    int status = node_await(node, deadline, has_news);
    node->service.unannounced = false;
    return status;
}

uint64_t prn_now(prn_node *node)
{
    return node->system->transport->now(node);
}

void prn_spend(prn_node *node, uint64_t nanoseconds)
{
    const struct transport *transport = node->system->transport;
    if (transport->spend) {
        post_finish_composing(node);
        transport->spend(node, nanoseconds);
    }
}

unsigned prn_id(const prn_node *node)
{
    return node->id;
}

prn_system *prn_system_of(const prn_node *node)
{
    return node->system;
}

int prn_status(prn_node *node)
{
    const prn_system *system = node->system;
    if (system->settings.simulated)
        (void)prn_now(node); /* a poll, so that a loop on this alone lets simulated time pass */
    if (system->local_count < system->settings.nodes &&
        ++node->post.status_calls % STATUS_CALLS_PER_LOOK == 0)
        post_collect(node);
    return system_status(system);
}

int prn_fail(prn_node *node, const char *format, ...)
{
    struct error cause = {0};
    va_list arguments;
    va_start(arguments, format);
    error_vset(&cause, PRN_FAILED, format, arguments);
    va_end(arguments);
    system_fail(node->system, PRN_FAILED, "%s", cause.text);
    return PRN_FAILED;
}

int node_refuse(prn_node *node, const char *format, ...)
{
    struct error cause = {0};
    va_list arguments;
    va_start(arguments, format);
    error_vset(&cause, PRN_INVALID, format, arguments);
    va_end(arguments);
    system_fail(node->system, PRN_INVALID, "node %u: %s", node->id, cause.text);
    return PRN_INVALID;
}

int node_refuse_stamp(prn_node *node, struct prn_stamp stamp)
{
    if (stamp.depth > PRN_MAX_DEPTH)
        return node_refuse(node, "depth %" PRIu32 " is beyond the limit of %u", stamp.depth,
                           PRN_MAX_DEPTH);
    return node_refuse(node, "time %" PRIu64 " is beyond the network's limit of %" PRIu64,
                       stamp.time, node->post.time_limit - 1);
}

void node_refuse_past(prn_node *node, const char *what, struct prn_stamp stamp)
{
    node_refuse(node, "%s time %" PRIu64 " and depth %" PRIu32 ", which GVT has already passed",
                what, stamp.time, stamp.depth);
}
