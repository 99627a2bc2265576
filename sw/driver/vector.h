/* The state vector of a node that works its own port. It is the first member of the agent's state,
 * and gives such agents all that does not concern messages. */
#ifndef DRIVER_VECTOR_H
#define DRIVER_VECTOR_H

#include "driver/system.h"

/* Under GVT these come first, then the agent's own, and then the caller's. The last of the agent's,
 * on a transport that delivers at once, has the earliest message that has not left. */
enum { VECTOR_CLOCK, VECTOR_TRANSIT, VECTOR_OWN };

struct port_vector {
    const struct direct_port *port;
    bool gvt, has_unsent;
    unsigned first, count; /* where the caller's components begin, and all end */
    uint64_t ones;         /* the greatest data, and so never */

    struct prn_value input[PRN_MAX_COMPONENTS];
    bool changed; /* since it was published */
    enum prn_mode mode;
    struct prn_value output[PRN_MAX_COMPONENTS];
    bool output_is_new;
};

static inline void vector_set(struct port_vector *vector, unsigned component,
                              struct prn_value value)
{
    struct prn_value *input = &vector->input[component];
    vector->changed |= input->data != value.data || input->tag != value.tag;
    *input = value;
}

static inline void vector_set_stamp(struct port_vector *vector, unsigned component,
                                    struct prn_stamp stamp)
{
    vector_set(vector, component, (struct prn_value){stamp.time & vector->ones, stamp.depth});
}

/* `unsent` is the earliest message that may not have reached its node, and `sent` of the rest. */
static inline void vector_set_transit(struct port_vector *vector, struct prn_stamp unsent,
                                      struct prn_stamp sent)
{
    if (vector->gvt)
        vector_set_stamp(vector, VECTOR_TRANSIT, prn_earlier(unsent, sent));
    if (vector->has_unsent)
        vector_set_stamp(vector, vector->first - 1, unsent);
}

/* For an agent's `needs`, with `count` components of its own. */
void vector_needs(const prn_system *system, const struct prn_component *own, unsigned count,
                  struct agent_needs *needs);
/* For an agent's `start`. The vector is not yet published. */
void vector_begin(prn_node *node, bool gvt, const struct layout *layout, unsigned first);

/* Does nothing if nothing has changed, and waits only behind a vector that was to be kept. */
void vector_publish(prn_node *node, struct port_vector *vector);
void vector_sample(prn_node *node, struct port_vector *vector);
/* Returns whether there was a new output to show. */
bool vector_show(struct port_vector *vector, struct view *view);

/* These serve as they are in a struct agent. */
int vector_settle(prn_node *node);
int vector_synchronise(prn_node *node);
void vector_submit(prn_node *node, const struct prn_value *values, enum prn_mode mode);
uint64_t vector_deadline(prn_node *node);

#endif
