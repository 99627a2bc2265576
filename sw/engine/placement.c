#include "engine/partition.h"
#include "engine/protocol.h"
#include "support/parse.h"
#include "support/replace.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A partition file has each LP's node, in the order of the LPs, as METIS's own tools write it. */
static void read_partition(prn_sim *sim, unsigned nodes, uint16_t *node_of)
{
    struct text text = {0};
    uint32_t lp = 0;
    if (text_read(&text, sim->partition, &sim->error)) {
        struct error cause = sim->error;
        sim->error = (struct error){0};
        error_set(&sim->error, cause.status,
                  "--partition is block, round-robin, metis or a file: %s", cause.text);
    }
    for (char *line; !sim->error.status && (line = text_line(&text));) {
        for (char *word; !sim->error.status && (word = text_word(&line, TEXT_SEPARATORS "\""));) {
            uint64_t node;
            if (!parse_integer(word, &node))
                text_refuse(&text, "'%.40s' is not a node's number", word);
            else if (node >= nodes)
                text_refuse(&text, "there is no node %" PRIu64 " among %u nodes", node, nodes);
            else if (lp == sim->lps)
                text_refuse(&text, "more entries than the model's %" PRIu32 " LPs", sim->lps);
            else
                node_of[lp++] = (uint16_t)node;
        }
    }
    if (!sim->error.status && lp < sim->lps)
        text_refuse(&text, "the file ends after %" PRIu32 " of the model's %" PRIu32 " LPs", lp,
                    sim->lps);
    text_free(&text);
}

static void write_partition(prn_sim *sim, const char *path, const uint16_t *node_of)
{
    struct replacement file;
    if (replace_begin(&file, path, &sim->error))
        return;
    for (uint32_t lp = 0; lp < sim->lps; lp++)
        (void)fprintf(file.stream, "%u\n", node_of[lp]);
    replace_commit(&file, &sim->error);
}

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
        read_partition(sim, sim->protocol->one_node ? PRN_MAX_NODES : nodes, node_of);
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
    if (!sim->error.status && path && prn_is_root(sim->system))
        write_partition(sim, path, node_of);
    if (!sim->error.status)
        number_slots(sim, nodes, node_of);
    free(node_of);
    return sim->error.status;
}

void placement_free(struct placement *placement)
{
    free(placement->slot_of);
    free(placement->lp_in);
}
