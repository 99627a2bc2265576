#include "engine/safe/wiring.h"

#include "engine/protocol.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static void free_wiring(void *tables)
{
    struct wiring *wiring = tables;
    pool_close(&wiring->pool);
    free(wiring);
}

int wiring_prepare(prn_sim *sim, int (*build)(struct wiring *wiring))
{
    struct wiring *wiring = calloc(1, sizeof *wiring);
    if (!wiring)
        return simulation_out_of_memory(sim);
    wiring->sim = sim;
    wiring->complete = !sim->links.first;
    sim->tables = wiring;
    sim->free_tables = free_wiring;
    if (setjmp(wiring->pool.exhausted))
        return simulation_out_of_memory(sim);
    wiring->first_reader = pool_array(&wiring->pool, sim->lps, sizeof(uint32_t));
    POOL_APPEND(&wiring->pool, &wiring->readers) = (struct reader){0};
    int status = build(wiring);
    sim->table_bytes = wiring->pool.arrays;
    return status;
}

/* A counting sort by receiver, of lines that come in the order of their senders. */
static void index_lines(struct wiring *wiring, const struct link *lines, size_t count)
{
    struct pool *pool = &wiring->pool;
    size_t lps = wiring->sim->lps;
    wiring->lines = pool_array(pool, count, sizeof *lines);
    wiring->outputs = pool_array(pool, count, sizeof(uint32_t));
    wiring->first_in = pool_array(pool, lps + 2, sizeof(uint32_t));
    wiring->first_out = pool_array(pool, lps + 1, sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        wiring->first_in[lines[i].to + 2]++;
        wiring->first_out[lines[i].from + 1]++;
    }
    for (size_t lp = 0; lp < lps; lp++) {
        wiring->first_in[lp + 2] += wiring->first_in[lp + 1];
        wiring->first_out[lp + 1] += wiring->first_out[lp];
    }
    for (size_t i = 0; i < count; i++) {
        wiring->outputs[i] = wiring->first_in[lines[i].to + 1]++;
        wiring->lines[wiring->outputs[i]] = lines[i];
    }
}

void wiring_list_links(struct wiring *wiring, bool with_loops)
{
    const prn_sim *sim = wiring->sim;
    struct link *lines = pool_array(&wiring->pool, sim->links.count, sizeof *lines);
    size_t count = 0;
    for (uint32_t from = 0; from < sim->lps && !wiring->complete; from++) {
        uint32_t lp = placement_lp(&sim->placement, from);
        for (size_t i = sim->links.first[lp]; i < sim->links.first[lp + 1]; i++) {
            struct link link = sim->links.items[i];
            if (with_loops || link.to != lp)
                lines[count++] =
                    (struct link){from, placement_slot(&sim->placement, link.to), link.lookahead};
        }
    }
    index_lines(wiring, lines, count);
    pool_free_array(lines);
}

int wiring_list_lines(struct wiring *wiring, bool with_loops, uint32_t most_lps,
                      const char *instead)
{
    prn_sim *sim = wiring->sim;
    if (!wiring->complete) {
        wiring_list_links(wiring, with_loops);
        return PRN_OK;
    }
    if (sim->lps > most_lps)
        return prn_refuse(sim,
                          "%s declares no links, so %s would keep a line for each pair of its "
                          "%" PRIu32 " LPs, and it does that for at most %" PRIu32 " LPs; use %s",
                          sim->model.name, sim->protocol->choice.name, sim->lps, most_lps, instead);

    struct link *lines = pool_array(&wiring->pool, (size_t)sim->lps * sim->lps, sizeof *lines);
    size_t count = 0;
    for (uint32_t from = 0; from < sim->lps; from++) {
        for (uint32_t to = 0; to < sim->lps; to++) {
            if (to != from)
                lines[count++] = (struct link){from, to, sim->links.lookahead};
        }
    }
    index_lines(wiring, lines, count);
    pool_free_array(lines);
    return PRN_OK;
}

int wiring_set_period(struct wiring *wiring, const char *option)
{
    prn_sim *sim = wiring->sim;
    double units = protocol_time_option(&sim->options, option);
    if (units == AUTO)
        return PRN_OK;
    double ticks = units * (double)sim->ticks_per_unit;
    wiring->period = simulation_delay(sim, sim->real_time ? ticks : round(ticks));
    if (!wiring->period)
        return prn_refuse(sim, "--%s must be at least the model's tick of %.15g, not %s", option,
                          simulation_units(sim, 1), options_text(&sim->options, option));
    return PRN_OK;
}

void wiring_add_reader(struct wiring *wiring, uint32_t from, uint32_t to)
{
    const struct placement *placement = &wiring->sim->placement;
    unsigned node = placement_node(placement, to);
    uint32_t first = wiring->first_reader[from];
    if ((first && wiring->readers.items[first].node == node) ||
        node == placement_node(placement, from))
        return;
    wiring->first_reader[from] = (uint32_t)wiring->readers.count;
    POOL_APPEND(&wiring->pool, &wiring->readers) = (struct reader){node, first};
}
