/* Which node runs which LP. Slots number the LPs again, so that each node's are consecutive. */
#ifndef ENGINE_PLACEMENT_H
#define ENGINE_PLACEMENT_H

#include <prn/sim.h>

struct placement {
    unsigned nodes;                    /* 0 until the LPs are placed */
    uint32_t first[PRN_MAX_NODES + 1]; /* each node's first slot, and the number of LPs */
    uint32_t *slot_of, *lp_in;         /* both NULL where an LP's slot is its number */
    uint16_t *node_of;                 /* by number; NULL likewise */
    unsigned version;                  /* how often LPs have moved */
};

/* The method that `--partition` or the model names. */
const char *placement_method(const prn_sim *sim);
/* Whether each process needs to know only its own LPs, which it can then tell during setup. */
bool placement_divides_model(const prn_sim *sim);
/* Places the LPs, unless that is done. Returns a status. */
int place_lps(prn_sim *sim);
/* Puts each LP on the node given. Returns false when memory is out. */
bool placement_set(struct placement *placement, uint32_t lps, const uint16_t *node_of);
/* Writes `--save-partition`, once the run has succeeded. Returns a status. */
int placement_save(prn_sim *sim);
void placement_free(struct placement *placement);

static inline uint32_t placement_slot(const struct placement *placement, uint32_t lp)
{
    return placement->slot_of ? placement->slot_of[lp] : lp;
}

static inline uint32_t placement_lp(const struct placement *placement, uint32_t slot)
{
    return placement->lp_in ? placement->lp_in[slot] : slot;
}

/* `first` has each node's first slot. */
static inline unsigned slot_owner(const uint32_t *first, unsigned nodes, uint32_t slot)
{
    unsigned node = 0;
    for (unsigned count = nodes; count > 1; count -= count / 2)
        node += first[node + count / 2] <= slot ? count / 2 : 0;
    return node;
}

static inline unsigned placement_node(const struct placement *placement, uint32_t slot)
{
    return slot_owner(placement->first, placement->nodes, slot);
}

static inline unsigned placement_node_of_lp(const struct placement *placement, uint32_t lp)
{
    return placement->node_of ? placement->node_of[lp] : placement_node(placement, lp);
}

#endif
