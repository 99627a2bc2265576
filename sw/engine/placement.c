#include "engine/partition.h"
#include "engine/partition_file.h"
#include "engine/protocol.h"
#include "support/replace.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void choose_nodes(prn_sim *sim, unsigned nodes, uint16_t *node_of)
{
    uint32_t lps = sim->lps;
    if (!strcasecmp(sim->partition, "block")) {
        for (uint32_t lp = 0; lp < lps; lp++)
            node_of[lp] = (uint16_t)(lps < nodes ? lp : (uint64_t)lp * nodes / lps);
    } else if (!strcasecmp(sim->partition, "round-robin")) {
        for (uint32_t lp = 0; lp < lps; lp++)
            node_of[lp] = (uint16_t)(lp % nodes);
    } else if (!strcasecmp(sim->partition, "metis")) {
        partition_by_metis(sim, nodes, node_of);
    } else {
        partition_read(sim->partition, lps, sim->protocol->one_node ? PRN_MAX_NODES : nodes,
                       node_of, &sim->error);
    }
}

static void number_slots(prn_sim *sim, unsigned nodes, const uint16_t *node_of)
{
    struct placement *placement = &sim->placement;
    placement->nodes = nodes;
    bool in_order = true;
    for (uint32_t lp = 0; lp < sim->lps; lp++) {
        placement->first[node_of[lp] + 1]++;
        in_order &= lp == 0 || node_of[lp - 1] <= node_of[lp];
    }
    for (unsigned node = 0; node < nodes; node++)
        placement->first[node + 1] += placement->first[node];
    if (in_order)
        return;

    placement->slot_of = calloc(sim->lps, sizeof *placement->slot_of);
    placement->lp_in = calloc(sim->lps, sizeof *placement->lp_in);
    if (!placement->slot_of || !placement->lp_in) {
        simulation_out_of_memory(sim);
        return;
    }
    uint32_t placed[PRN_MAX_NODES] = {0};
    for (uint32_t lp = 0; lp < sim->lps; lp++) {
        uint32_t slot = placement->first[node_of[lp]] + placed[node_of[lp]]++;
        placement->slot_of[lp] = slot;
        placement->lp_in[slot] = lp;
    }
}

int place_lps(prn_sim *sim, unsigned nodes)
{
    const char *asked = options_text(&sim->options, "partition");
    if (asked || !sim->partition) {
        free(sim->partition);
        sim->partition = strdup(asked ? asked : "block");
    }
    uint16_t *node_of = calloc(sim->lps, sizeof *node_of);
    if (!node_of || !sim->partition) {
        free(node_of);
        return simulation_out_of_memory(sim);
    }

    choose_nodes(sim, sim->protocol->one_node ? 1 : nodes, node_of);
    if (sim->protocol->one_node)
        memset(node_of, 0, sim->lps * sizeof *node_of);
    const char *path = options_text(&sim->options, "save-partition");
    if (!sim->error.status)
        number_slots(sim, nodes, node_of);
    if (path && prn_is_root(sim->system) && !replace_check(path, &sim->error))
        sim->placement.to_save = node_of;
    else
        free(node_of);
    return sim->error.status;
}

int placement_save(prn_sim *sim)
{
    if (sim->placement.to_save && !sim->error.status)
        partition_write(options_text(&sim->options, "save-partition"), sim->lps,
                        sim->placement.to_save, &sim->error);
    return sim->error.status;
}

void placement_free(struct placement *placement)
{
    free(placement->slot_of);
    free(placement->lp_in);
    free(placement->to_save);
}
