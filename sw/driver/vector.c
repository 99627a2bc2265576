#include "driver/vector.h"

#include "support/reduce.h"

void vector_needs(const prn_system *system, const struct prn_component *own, unsigned count,
                  struct agent_needs *needs)
{
    needs->count = VECTOR_OWN + count + system->transport->delivers_at_once;
    for (unsigned i = 0; i < needs->count; i++)
        needs->components[i] = (struct prn_component){PRN_MIN, PRN_UPSTREAM};
    for (unsigned i = 0; i < count; i++)
        needs->components[VECTOR_OWN + i] = own[i];
}

void vector_begin(prn_node *node, bool gvt, const struct layout *layout, unsigned first)
{
    const prn_system *system = node->system;
    struct port_vector *vector = node->agent_state;
    *vector = (struct port_vector){
        .port = system->reducer->port,
        .gvt = gvt,
        .has_unsent = gvt && system->transport->delivers_at_once,
        .first = first,
        .count = layout->count,
        .ones = reduce_ones(system->settings.data_bits),
        .changed = true,
    };
    for (unsigned i = 0; i < layout->count; i++)
        vector->input[i] = vector->output[i] =
            reduce_identity(layout->ops[i], system->settings.data_bits);
    if (gvt)
        vector_set_stamp(vector, VECTOR_CLOCK, (struct prn_stamp){0, 0});
}

void vector_sample(prn_node *node, struct port_vector *vector)
{
    struct prn_value output[PRN_MAX_COMPONENTS];
    if (!vector->port->sample(node, output))
        return;
    for (unsigned i = 0; i < vector->count; i++) {
        vector->output_is_new |=
            vector->output[i].data != output[i].data || vector->output[i].tag != output[i].tag;
        vector->output[i] = output[i];
    }
}

void vector_publish(prn_node *node, struct port_vector *vector)
{
    if (!vector->changed)
        return;
    while (!vector->port->publish(node, vector->input, vector->mode) && !prn_status(node)) {
        node->system->transport->wait(node, PRN_FOREVER);
        vector_sample(node, vector);
    }
    vector->changed = false;
    vector->mode = PRN_OVERWRITE;
}

static struct prn_stamp output_stamp(const struct port_vector *vector, unsigned component)
{
    struct prn_value value = vector->output[component];
    if (value.data == vector->ones)
        return prn_never();
    return (struct prn_stamp){value.data, (uint32_t)value.tag};
}

bool vector_show(struct port_vector *vector, struct view *view)
{
    if (!vector->output_is_new)
        return false;
    vector->output_is_new = false;
    if (vector->gvt) {
        view->horizon.clock = output_stamp(vector, VECTOR_CLOCK);
        view->horizon.transit = output_stamp(vector, VECTOR_TRANSIT);
    }
    if (vector->has_unsent)
        view->undelivered = output_stamp(vector, vector->first - 1);
    for (unsigned i = vector->first; i < vector->count; i++)
        view->values[i - vector->first] = vector->output[i];
    return true;
}

int vector_settle(prn_node *node)
{
    return node_await(node, PRN_FOREVER, node->system->reducer->port->settled);
}

int vector_synchronise(prn_node *node)
{
    struct port_vector *vector = node->agent_state;
    vector->changed = true;
    vector_publish(node, vector);
    return node_await(node, PRN_FOREVER, vector->port->reduced);
}

void vector_submit(prn_node *node, const struct prn_value *values, enum prn_mode mode)
{
    struct port_vector *vector = node->agent_state;
    for (unsigned i = vector->first; i < vector->count; i++)
        vector_set(vector, i, values[i - vector->first]);
    vector->mode = mode;
    vector->changed |= mode == PRN_KEEP;
    if (!vector->gvt)
        vector_publish(node, vector);
}

uint64_t vector_deadline(prn_node *node)
{
    (void)node;
    return PRN_FOREVER;
}
