/* The host's side of GVT (Pancerella, section 3.6). */
#include "driver/system.h"

void prn_clock(prn_node *node, struct prn_stamp clock)
{
    struct service *service = &node->service;
    const struct agent *agent = node->system->agent;
    if (!service_is(node, PRN_GVT, __func__))
        return;
    if (clock.time == prn_never().time) {
        clock = prn_never();
    } else if (!stamp_fits(&node->post, clock)) {
        node_refuse_stamp(node, clock);
        return;
    } else if (prn_before(clock, service->gvt)) {
        node_refuse_past(node, "a clock of", clock);
        return;
    }

    post_finish_composing(node);
    post_cover_taken(node);
    service->clock = clock;
    post_observe(node);
    if (service->staged)
        agent->submit(node, service->input, service->mode);
    service->staged = false;

    /* The clock goes ahead of the batches, so that they can carry the acknowledgments it allows. */
    agent->clock(node, clock, post_earliest_unsent(node));
    if (node->post.filling_count) {
        prn_flush(node);
        agent->clock(node, clock, node->post.earliest_held);
    }

    /* A program with messages of its own may make no other call, and counting needs every node. */
    if (service->clocked && (node->post.own.used || agent == &counting_agent))
        node_serve(node);
    service->clocked = true;
}

/* To know this without waiting for acknowledgments saves two turns of every node, which counts when
 * nodes share a CPU. The host network is emptied after the output was taken, so it hides nothing.
 */
static struct prn_stamp find_inbound(prn_node *node)
{
    const struct view *view = &node->service.view;
    if (!prn_before(view->horizon.transit, view->undelivered))
        return view->horizon.transit;
    post_collect(node);
    struct prn_stamp inbound = prn_earlier(view->undelivered, node->post.earliest_arrived);
    return prn_before(view->horizon.transit, inbound) ? inbound : view->horizon.transit;
}

struct prn_horizon prn_horizon(prn_node *node, struct prn_value *vector)
{
    struct service *service = &node->service;
    if (!service_is(node, PRN_GVT, __func__))
        return service->view.horizon;

    node_serve(node);
    for (unsigned i = 0; vector && i < service->count; i++)
        vector[i] = service->view.values[i];
    service->unannounced = false;
    service->unread &= !vector;
    service->view.horizon.inbound = find_inbound(node);
    return service->view.horizon;
}

struct prn_stamp prn_gvt(prn_node *node)
{
    /* A superset of an exact mask may take in a node without its senders, and so can fall. */
    struct prn_horizon horizon = prn_horizon(node, NULL);
    struct prn_stamp gvt = prn_earlier(horizon.clock, horizon.transit);
    if (prn_before(node->service.gvt, gvt))
        node->service.gvt = gvt;
    return node->service.gvt;
}
