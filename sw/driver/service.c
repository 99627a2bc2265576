/* Starting a service on all nodes together, and the plain state vectors. */
#include "driver/system.h"
#include "driver/topology.h"
#include "support/reduce.h"

#include <inttypes.h>

enum { NETWORK_MIN_COMPONENTS = 2 };

static const struct {
    const char *name;
    unsigned least, most;
} kinds[] = {
    [PRN_VECTORS] = {"PRN_VECTORS", 1, PRN_MAX_COMPONENTS},
    [PRN_GVT] = {"PRN_GVT", 0, PRN_MAX_GVT_COMPONENTS},
    [PRN_ROUNDS] = {"PRN_ROUNDS", 0, ROUND_MAX_COMPONENTS},
};

/* The arguments of prn_start(), with no padding, so that nodes can compare them as bytes. */
struct request {
    enum prn_service kind;
    unsigned count;
    struct prn_component components[PRN_MAX_COMPONENTS];
};

static int check_request(prn_node *node, enum prn_service kind,
                         const struct prn_component *components, unsigned count)
{
    if ((unsigned)kind >= COUNT_OF(kinds))
        return node_refuse(node, "there is no service %d", kind);
    if (count < kinds[kind].least || count > kinds[kind].most)
        return node_refuse(node, "%s takes %u to %u components, not %u", kinds[kind].name,
                           kinds[kind].least, kinds[kind].most, count);
    for (unsigned i = 0; i < count; i++) {
        if ((unsigned)components[i].op > PRN_XOR ||
            (unsigned)components[i].scope > PRN_PREDECESSORS)
            return node_refuse(node, "component %u has an unknown operation or scope", i);
        if (components[i].scope == PRN_MASKED && node->system->settings.reduce == REDUCE_GLOBAL)
            return node_refuse(node, "PRN_MASKED needs --reduce target, prefix or interval");
    }
    return PRN_OK;
}

static void reset(prn_node *node, const struct request *request)
{
    struct service *service = &node->service;
    *service = (struct service){
        .kind = request->kind,
        .generation = service->generation + 1,
        .count = request->count,
    };
    memcpy(service->components, request->components, sizeof service->components);
}

/* Lays out the agent's components and then the caller's. */
static void plan_vector(prn_node *node, struct plan *plan)
{
    const prn_system *system = node->system;
    const struct service *service = &node->service;

    *plan = (struct plan){.period = service->count};
    if (service->kind == PRN_ROUNDS) {
        plan->count = round_components(service, plan->components);
        plan->numbered_from = 1;
    } else {
        struct agent_needs needs = {0};
        if (service->kind == PRN_GVT)
            system->agent->needs(system, &needs);
        memcpy(plan->components, needs.components, needs.count * sizeof *needs.components);
        plan->count = plan->first = plan->numbered_from = needs.count;
        for (unsigned i = 0; i < service->count; i++)
            plan->components[plan->count++] = service->components[i];
    }
    while (plan->count < NETWORK_MIN_COMPONENTS)
        plan->components[plan->count++] = (struct prn_component){PRN_OR, PRN_ALL};
}

static int program(prn_node *node, const struct plan *plan)
{
    prn_system *system = node->system;
    if (node->id != system->first_local)
        return PRN_OK;
    if (!topology_lay_out(system->topology, system->settings.reduce, plan))
        return system_out_of_memory(system);
    return system->reducer->program(node, topology_layout(system->topology));
}

static int launch(prn_node *node, const struct plan *plan)
{
    prn_system *system = node->system;
    struct service *service = &node->service;
    const struct layout *layout = topology_layout(system->topology);

    for (unsigned i = 0; plan->first + i < layout->count; i++)
        service->input[i] = service->view.values[i] =
            reduce_identity(layout->ops[plan->first + i], system->settings.data_bits);
    service->view.horizon.transit = prn_never();
    int status = system->agent->start(node, service->kind == PRN_GVT, layout, plan->first);
    service->running = true;
    return status;
}

void service_stop(prn_node *node)
{
    if (node->service.running)
        node->system->agent->stop(node);
    node->service.running = false;
    post_end_service(node);
}

/* Waits for an output that has every node's vector. Processes reduce only while all of them call
 * the driver, so there none goes back to its own work while another still waits. */
static int synchronise(prn_node *node, enum collective reason)
{
    const prn_system *system = node->system;
    if (!barrier(node, reason, NULL, 0) && !system->agent->synchronise(node) &&
        system->local_count < system->settings.nodes)
        barrier(node, reason, NULL, 0);
    return system_status(system);
}

int prn_start(prn_node *node, enum prn_service service, const struct prn_component *components,
              unsigned count)
{
    prn_system *system = node->system;
    int status = check_request(node, service, components, count);
    if (status)
        return status;
    struct request request = {.kind = service, .count = count};
    for (unsigned i = 0; i < count; i++)
        request.components[i] = components[i];

    /* The old service runs until all nodes are done with it, and all stop it before it changes. */
    bool restarting = node->service.running;
    if (restarting && node->service.kind == PRN_ROUNDS)
        round_leave(node);
    status = barrier(node, COLLECTIVE_START, &request, sizeof request);
    service_stop(node);
    post_release(node);
    if (status || (restarting && barrier(node, COLLECTIVE_START, NULL, 0)))
        return system_status(system);

    struct plan plan;
    reset(node, &request);
    plan_vector(node, &plan);
    if (program(node, &plan) || barrier(node, COLLECTIVE_START, NULL, 0) || launch(node, &plan) ||
        synchronise(node, COLLECTIVE_START))
        return system_status(system);

    if (system->transport->started)
        system->transport->started(node, service == PRN_GVT);
    post_observe(node);
    node->service.unread = node->service.unannounced = true;
    return system_status(system);
}

bool service_is(prn_node *node, enum prn_service kind, const char *call)
{
    if (node->service.running && node->service.kind == kind)
        return true;
    node_refuse(node, "%s() needs prn_start() with %s", call, kinds[kind].name);
    return false;
}

int service_accept(prn_node *node, const struct prn_value *vector, struct prn_value *into)
{
    unsigned bits = node->system->settings.data_bits;
    uint64_t ones = reduce_ones(bits);

    for (unsigned i = 0; i < node->service.count; i++) {
        struct prn_value value = vector[i];
        bool negative = ~value.data <= ones / 2;
        if (value.data > ones && !negative)
            return node_refuse(node, "component %u: %" PRIu64 " does not fit in %u bits", i,
                               value.data, bits);
        if (value.tag > PRN_MAX_TAG)
            return node_refuse(node, "component %u: tag %" PRIu64 " is beyond the limit of %u", i,
                               value.tag, PRN_MAX_TAG);
        into[i] = (struct prn_value){value.data & ones, value.tag};
    }
    return PRN_OK;
}

int prn_submit(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    struct service *service = &node->service;
    bool with_clock = service->running && service->kind == PRN_GVT;
    if (!with_clock && !service_is(node, PRN_VECTORS, __func__))
        return PRN_INVALID;
    if (service_accept(node, vector, service->input))
        return PRN_INVALID;

    if (with_clock) {
        service->staged = true;
        service->mode = mode;
    } else {
        post_finish_composing(node);
        node->system->agent->submit(node, service->input, mode);
    }
    return system_status(node->system);
}

int prn_settle(prn_node *node)
{
    const struct agent *agent = node->system->agent;
    if (!service_is(node, PRN_VECTORS, __func__))
        return PRN_INVALID;
    if (!agent->settle(node))
        synchronise(node, COLLECTIVE_SETTLE);
    return system_status(node->system);
}

bool prn_read(prn_node *node, struct prn_value *vector)
{
    struct service *service = &node->service;
    bool with_clock = service->running && service->kind == PRN_GVT;
    if (!with_clock && !service_is(node, PRN_VECTORS, __func__))
        return false;

    node_serve(node);
    for (unsigned i = 0; i < service->count; i++)
        vector[i] = service->view.values[i];
    bool changed = service->unread;
    service->unread = service->unannounced = false;
    return changed;
}
