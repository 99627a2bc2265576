/* The samples of `--trace`, as JSON. */
#include "engine/figures.h"
#include "support/json.h"

#include <inttypes.h>
#include <math.h>

static struct trace *trace_of(const struct gathered *gathered, unsigned node)
{
    return (struct trace *)(gathered->traces + node * trace_size(gathered->nodes));
}

/* GVT finishes at infinity, which is drawn at the end, if there is one. */
static json_t *time_to_json(const prn_sim *sim, prn_time time)
{
    time = time < sim->end ? time : sim->end;
    return figures_number(time == UINT64_MAX ? NAN : simulation_units(sim, time));
}

static json_t *samples_to_json(const prn_sim *sim, const struct trace *trace)
{
    json_t *seconds = json_array();
    json_t *clock = json_array();
    json_t *gvt = json_array();
    json_t *rolled_back = json_array();
    json_t *memory = json_array();
    json_t *committed = json_array();
    prn_time reached = 0;
    for (const struct sample *sample = trace->samples; sample < trace->samples + trace->count;
         sample++) {
        /* An idle node's clock is infinite. It is drawn where it was, until GVT overtakes it. */
        if (sample->clock < sim->end)
            reached = sample->clock;
        else if (reached < sample->final)
            reached = sample->final;
        json_array_append_new(seconds, figures_number((double)sample->nanoseconds / 1e9));
        json_array_append_new(clock, time_to_json(sim, reached));
        json_array_append_new(gvt, time_to_json(sim, sample->final));
        json_array_append_new(rolled_back, figures_number((double)sample->rolled_back));
        json_array_append_new(committed, figures_number((double)sample->committed));
        json_array_append_new(memory, figures_number((double)sample->memory));
    }
    return json_pack("{sosososososo}", "seconds", seconds, "clock", clock, "gvt", gvt,
                     "rolled_back", rolled_back, "memory_bytes", memory, "committed", committed);
}

/* Each node's list is sorted, so this takes the best of their heads until it has enough. */
static json_t *busiest_to_json(const struct gathered *gathered)
{
    json_t *list = json_array();
    unsigned char taken[PRN_MAX_NODES] = {0};
    while (json_array_size(list) < METER_BUSIEST) {
        unsigned best = 0;
        for (unsigned node = 1; node < gathered->nodes; node++) {
            if (trace_of(gathered, node)->busiest[taken[node]].events >
                trace_of(gathered, best)->busiest[taken[best]].events)
                best = node;
        }
        struct busy_lp busy = trace_of(gathered, best)->busiest[taken[best]++];
        if (!busy.events)
            break;
        const char *given = simulation_given_name(gathered->sim, busy.lp);
        json_t *name = given ? json_text(given) : json_sprintf("LP %" PRIu32, busy.lp);
        if (json_array_append_new(
                list, json_pack("{sosI}", "name", name, "events", (json_int_t)busy.events)))
            break;
    }
    return list;
}

static json_t *moves_to_json(const prn_sim *sim)
{
    json_t *list = json_array();
    for (size_t i = 0; i < sim->moves.count; i++) {
        const struct move *move = &sim->moves.items[i];
        json_array_append_new(list,
                              json_pack("{sfsosIsi}", "seconds", (double)move->nanoseconds / 1e9,
                                        "time", time_to_json(sim, move->time), "lps",
                                        (json_int_t)move->lps, "active_nodes", (int)move->active));
    }
    return list;
}

json_t *trace_to_json(const struct gathered *gathered)
{
    json_t *nodes = json_array();
    json_t *traffic = json_array();
    for (unsigned from = 0; from < gathered->nodes; from++) {
        const struct trace *trace = trace_of(gathered, from);
        json_array_append_new(nodes, samples_to_json(gathered->sim, trace));
        for (unsigned to = 0; to < gathered->nodes; to++) {
            if (trace->messages_to[to])
                json_array_append_new(traffic, json_pack("[iiI]", (int)from, (int)to,
                                                         (json_int_t)trace->messages_to[to]));
        }
    }
    return json_pack("{sosososo}", "nodes", nodes, "traffic", traffic, "busiest_lps",
                     busiest_to_json(gathered), "moves", moves_to_json(gathered->sim));
}
