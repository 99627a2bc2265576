#include "engine/figures.h"

#include "engine/protocol.h"
#include "engine/study/study.h"
#include "support/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const PHASE_NAMES[PHASES] = {"events", "rollback", "commit", "messages",
                                                "waiting"};

json_t *figures_number(double value)
{
    if (!isfinite(value))
        return json_null();
    return value == trunc(value) && fabs(value) <= 0x1p53 ? json_integer((json_int_t)value)
                                                          : json_real(value);
}

static void set(json_t *object, const char *key, json_t *value)
{
    json_t *name = json_text(key);
    json_object_set_new(object, json_string_value(name), value);
    json_decref(name);
}

static void set_number(json_t *object, const char *key, double value)
{
    set(object, key, figures_number(value));
}

json_t *figures_group(json_t *object, const char *key)
{
    json_t *name = json_text(key);
    if (!json_is_object(json_object_get(object, json_string_value(name))))
        set(object, key, json_object());
    json_t *group = json_object_get(object, json_string_value(name));
    json_decref(name);
    return group;
}

uint64_t prn_total(const prn_sim *sim, unsigned tally)
{
    return tally < PRN_TALLIES ? sim->totals[tally] : 0;
}

void prn_result(prn_sim *sim, const char *name, double value)
{
    set_number(sim->results, name, value);
}

void prn_result_text(prn_sim *sim, const char *name, const char *text)
{
    set(sim->results, name, json_text(text));
}

void prn_result_of(prn_sim *sim, const char *group, const char *item, const char *name,
                   double value)
{
    set_number(figures_group(figures_group(sim->results, group), item), name, value);
}

static void add_counts(struct counts *total, const struct counts *node)
{
    total->digest += node->digest;
    if (node->end_reason > total->end_reason)
        total->end_reason = node->end_reason;
    if (node->last_event_time > total->last_event_time)
        total->last_event_time = node->last_event_time;
    total->committed += node->committed;
    total->rolled_back += node->rolled_back;
    total->rollbacks += node->rollbacks;
    total->cancelbacks += node->cancelbacks;
    total->messages += node->messages;
    total->antimessages += node->antimessages;
    total->control_messages += node->control_messages;
    total->passes += node->passes;
    total->passes_held += node->passes_held;
    total->peak_memory += node->peak_memory;
    total->saved_states_peak += node->saved_states_peak;
    total->saved_state_ns += node->saved_state_ns;
    total->wall_ns = node->wall_ns > total->wall_ns ? node->wall_ns : total->wall_ns;
    total->run_ns = node->run_ns > total->run_ns ? node->run_ns : total->run_ns;
    for (size_t phase = 0; phase < PHASES; phase++)
        total->phase_ns[phase] += node->phase_ns[phase];
    for (size_t figure = 0; figure < METER_FIGURES; figure++)
        total->figures[figure] += node->figures[figure];
}

/* A value is a number if that would be written with the same text. */
static json_t *option_to_json(const char *text)
{
    if (!text)
        return json_null();
    json_t *number = json_loads(text, JSON_DECODE_ANY, NULL);
    char *written = json_dumps(number, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    bool same = json_is_number(number) && written && !strcmp(written, text);
    free(written);
    if (same)
        return number;
    json_decref(number);
    return json_text(text);
}

static void describe_run(json_t *json, const prn_sim *sim)
{
    set(json, "version", json_text(PRN_VERSION));
    set(json, "model", json_text(sim->model.name));
    json_t *options = figures_group(json, "options");
    for (const struct prn_option *option = sim->model.options; option && option->name; option++)
        set(options, option->name, option_to_json(options_text(&sim->model_options, option->name)));
    set(json, "protocol", json_text(sim->protocol->choice.name));
    static const char *const OF_THE_DRIVER[] = {"fabric", "ack", "reduce", "profile"};
    for (size_t i = 0; i < COUNT_OF(OF_THE_DRIVER); i++)
        set(json, OF_THE_DRIVER[i], json_text(prn_get(sim->system, OF_THE_DRIVER[i])));
    if (!sim->targeted)
        set(json, "reduce", json_text("global"));
    set(json, "partition", json_text(placement_method(sim)));
    set_number(json, "nodes", prn_nodes(sim->system));
    set_number(json, "lps", sim->lps);
    /* Jansson's integers are signed. */
    set(json, "seed",
        sim->seed <= INT64_MAX ? json_integer((json_int_t)sim->seed)
                               : json_sprintf("%" PRIu64, sim->seed));
    set_number(json, "end", sim->end == UINT64_MAX ? INFINITY : simulation_units(sim, sim->end));
}

static void describe_counts(json_t *json, const prn_sim *sim, const struct counts *total)
{
    double seconds = (double)total->wall_ns / 1e9;
    static const char *const END_REASONS[] = {"drained", "end", "stopped"};
    set(json, "end_reason", json_text(END_REASONS[total->end_reason]));
    set_number(json, "last_event_time",
               total->committed ? simulation_units(sim, total->last_event_time) : NAN);
    set(json, "digest", json_sprintf("%016" PRIx64, total->digest));
    set_number(json, "events_committed", (double)total->committed);
    set_number(json, "events_rolled_back", (double)total->rolled_back);
    set_number(json, "rollbacks", (double)total->rollbacks);
    set_number(json, "cancelbacks", (double)total->cancelbacks);
    set_number(json, "messages", (double)total->messages);
    set_number(json, "antimessages", (double)total->antimessages);
    set_number(json, "control_messages", (double)total->control_messages);
    set_number(json, "moves", (double)sim->move_count);
    set_number(json, "lps_moved", (double)sim->lps_moved);
    set_number(json, "peak_memory_bytes", (double)total->peak_memory);
    set_number(json, "setup_seconds", (double)sim->setup_ns / 1e9);
    set_number(json, "wall_seconds", seconds);
    set_number(json, "events_per_second", round((double)total->committed / seconds));
    if (sim->protocol->saves_state) {
        set_number(json, "saved_states_mean",
                   total->run_ns ? total->saved_state_ns / (double)total->run_ns : 0);
        set_number(json, "saved_states_peak", (double)total->saved_states_peak);
    }
    for (size_t i = 0; i < METER_FIGURES && sim->protocol->figures[i]; i++)
        set_number(json, sim->protocol->figures[i], total->figures[i]);

    double timed = 0;
    for (size_t phase = 0; phase < PHASES; phase++)
        timed += (double)total->phase_ns[phase];
    for (size_t phase = 0; phase < PHASES; phase++)
        set_number(figures_group(json, "time_share"), PHASE_NAMES[phase],
                   timed > 0 ? (double)total->phase_ns[phase] / timed : 0);
}

static void describe_fabric(json_t *json, const prn_sim *sim, const struct counts *total)
{
    double value;
    const char *name;
    for (size_t i = 0; (name = prn_figure(sim->system, i, &value)); i++) {
        const char *dot = strchr(name, '.');
        char *group = dot ? strndup(name, (size_t)(dot - name)) : NULL;
        set_number(group ? figures_group(json, group) : json, group ? dot + 1 : name, value);
        free(group);
    }
    /* As with the wall clock: from the first start handler to the last commit. */
    if (prn_is_simulated(sim->system))
        set_number(json, "simulated_seconds", (double)total->run_ns / 1e9);
}

static json_t *describe_nodes(const struct gathered *gathered)
{
    json_t *nodes = json_array();
    for (unsigned node = 0; node < gathered->nodes; node++) {
        const struct counts *counts = &gathered->counts[node];
        json_array_append_new(nodes,
                              json_pack("{sIsIsIsI}", "lps", (json_int_t)counts->lps,
                                        "events_committed", (json_int_t)counts->committed,
                                        "events_rolled_back", (json_int_t)counts->rolled_back,
                                        "messages", (json_int_t)counts->messages));
    }
    return nodes;
}

int figures_write(prn_sim *sim, const struct gathered *gathered)
{
    struct counts total = {0};
    for (unsigned node = 0; node < gathered->nodes; node++)
        add_counts(&total, &gathered->counts[node]);
    if (sim->protocol->conclude)
        sim->protocol->conclude(sim, &total);
    if (total.passes_held > total.passes / 10)
        prn_warn(sim,
                 "--memory held the run back for %.0f%% of its steps; with more it can be faster",
                 100 * fmin(1, (double)total.passes_held / (double)total.passes));
    if (sim->end == UINT64_MAX && total.last_event_time > INT64_MAX)
        prn_warn(sim, "an event ran at 2^63 ticks or later, as one does whose delay was negative");

    json_t *json = json_object();
    describe_run(json, sim);
    describe_counts(json, sim, &total);
    describe_fabric(json, sim, &total);
    set(json, "per_node", describe_nodes(gathered));
    set(json, "results", json_incref(sim->results));
    study_describe(sim, json);
    set(json, "warnings", json_incref(sim->warnings));
    if (gathered->traces)
        set(json, "trace", trace_to_json(gathered));
    sim->json = json_dumps(json, JSON_REAL_PRECISION(15));
    json_decref(json);
    return sim->json ? PRN_OK : simulation_out_of_memory(sim);
}
