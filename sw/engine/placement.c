#include "engine/partition.h"
#include "engine/partition_file.h"
#include "engine/protocol.h"
#include "support/replace.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *placement_method(const prn_sim *sim)
{
    const char *asked = options_text(&sim->options, "partition");
    return asked ? asked : sim->partition ? sim->partition : "block";
}

static bool method_is(const prn_sim *sim, const char *method)
{
    return !strcasecmp(placement_method(sim), method);
}

bool placement_divides_model(const prn_sim *sim)
{
    return prn_sim_processes(sim) > 1 && !sim->protocol->prepare && !sim->targeted &&
           !method_is(sim, "metis");
}

static void choose_nodes(prn_sim *sim, unsigned nodes, uint16_t *node_of)
{
    uint32_t lps = sim->lps;
    if (method_is(sim, "block")) {
        for (uint32_t lp = 0; lp < lps; lp++)
            node_of[lp] = (uint16_t)(lps < nodes ? lp : (uint64_t)lp * nodes / lps);
    } else if (method_is(sim, "round-robin")) {
        for (uint32_t lp = 0; lp < lps; lp++)
            node_of[lp] = (uint16_t)(lp % nodes);
    } else if (method_is(sim, "metis")) {
        partition_by_metis(sim, nodes, node_of);
    } else {
        partition_read(placement_method(sim), lps, sim->protocol->one_node ? PRN_MAX_NODES : nodes,
                       node_of, &sim->error);
    }
    if (sim->protocol->one_node)
        memset(node_of, 0, lps * sizeof *node_of);
    for (uint32_t lp = 0; sim->declared_nodes && lp < lps; lp++) {
        if (sim->declared_nodes[lp])
            node_of[lp] = sim->declared_nodes[lp] - 1;
    }
}

bool placement_set(struct placement *placement, uint32_t lps, const uint16_t *node_of)
{
    bool in_order = true;
    memset(placement->first, 0, (placement->nodes + 1) * sizeof *placement->first);
    for (uint32_t lp = 0; lp < lps; lp++) {
        placement->first[node_of[lp] + 1]++;
        in_order &= lp == 0 || node_of[lp - 1] <= node_of[lp];
    }
    for (unsigned node = 0; node < placement->nodes; node++)
        placement->first[node + 1] += placement->first[node];
    placement_free(placement);
    if (in_order)
        return true;

    placement->slot_of = malloc(lps * sizeof *placement->slot_of);
    placement->lp_in = malloc(lps * sizeof *placement->lp_in);
    placement->node_of = malloc(lps * sizeof *placement->node_of);
    if (!placement->slot_of || !placement->lp_in || !placement->node_of)
        return false;
    uint32_t placed[PRN_MAX_NODES] = {0};
    for (uint32_t lp = 0; lp < lps; lp++) {
        uint32_t slot = placement->first[node_of[lp]] + placed[node_of[lp]]++;
        placement->slot_of[lp] = slot;
        placement->lp_in[slot] = lp;
        placement->node_of[lp] = node_of[lp];
    }
    return true;
}

int place_lps(prn_sim *sim)
{
    if (sim->placement.nodes || sim->error.status)
        return sim->error.status;
    uint16_t *node_of = calloc(sim->lps, sizeof *node_of);
    if (!node_of)
        return simulation_out_of_memory(sim);
    choose_nodes(sim, prn_sim_nodes(sim), node_of);
    sim->placement.nodes = prn_nodes(sim->system);
    if (!sim->error.status && !placement_set(&sim->placement, sim->lps, node_of))
        simulation_out_of_memory(sim);
    const char *path = options_text(&sim->options, "save-partition");
    if (path && prn_is_root(sim->system) && !replace_check(path, &sim->error))
        sim->partition_to_save = node_of;
    else
        free(node_of);
    return sim->error.status;
}

int placement_save(prn_sim *sim)
{
    if (sim->partition_to_save && !sim->error.status)
        partition_write(options_text(&sim->options, "save-partition"), sim->lps,
                        sim->partition_to_save, &sim->error);
    return sim->error.status;
}

void placement_free(struct placement *placement)
{
    free(placement->slot_of);
    free(placement->lp_in);
    free(placement->node_of);
    placement->slot_of = placement->lp_in = NULL;
    placement->node_of = NULL;
}
