/* From the links between nodes to the masks of a target-specific network (Pancerella, 5.1). */
#ifndef DRIVER_TOPOLOGY_H
#define DRIVER_TOPOLOGY_H

#include "driver/system.h"

/* A whole state vector, as a service wants it. */
struct plan {
    unsigned count;
    struct prn_component components[PRN_MAX_COMPONENTS];
    unsigned first; /* the first component that is not the agent's */
    /* The caller's component c, as prn_mask() numbers it, is at `numbered_from` + c, and may come
     * again every `period` after that. */
    unsigned numbered_from, period;
};

struct topology *topology_new(unsigned nodes);
void topology_free(struct topology *topology);

bool topology_has_link(const struct topology *topology, unsigned from, unsigned to);
/* Of all that has been declared. */
uint64_t topology_checksum(const struct topology *topology);

/* Replaces the layout. Returns false when memory is out. */
bool topology_lay_out(struct topology *topology, enum reduction reduction, const struct plan *plan);
const struct layout *topology_layout(const struct topology *topology);
/* Since the last layout: a row for each node, of itself and those that have a path to it. NULL
 * under a global reduction. */
const uint64_t *topology_upstream(const struct topology *topology);

#endif
