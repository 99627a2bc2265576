/* Making a simulation, and setting its options. */
#include "engine/balance/balance.h"
#include "engine/protocol.h"
#include "engine/study/study.h"
#include "support/json.h"
#include "support/option_names.h"
#include "support/sized.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PROTOCOL_OPTIONS = 32 };

static const struct prn_option OPTIONS[] = {
    {"protocol", "NAME", "timewarp", "how the nodes keep events in order"},
    {"end", "T", NULL, "events before T run, in the model's units; each model has a default"},
    {"partition", "HOW", NULL,
     "block, round-robin, metis, or a file with each LP's node; each model has a default"},
    {"pilot", "EVENTS", "auto", "length of the pilot run that weighs LPs for metis; 0 for none"},
    {"save-partition", PRN_OUTPUT("FILE"), NULL,
     "write each LP's node, for a later --partition FILE"},
    {"balance", "HOW", "auto",
     "on, off or random: move LPs between threads during the run; auto: on without --partition"},
    {"memory", "SIZE", NULL, "limit for LPs, events and saved state over all nodes, such as 64M"},
    {"optimism", "EVENTS", "auto", "how many uncommitted events a node may have"},
    {"save-every", "EVENTS", "auto", "save an LP's state this often, and coast forward in between"},
    {"safe-events", "auto|on|off", "auto",
     "save no state for events that lookahead proves safe; auto: in real time, without --memory"},
    {"event-cost", "D", "10us", "simulated time that an event takes"},
    {"save-cost", "D", "0", "simulated time for each state saved"},
    {"rollback-cost", "D", "0", "simulated time for each event undone"},
    {"control-cost", "D", "0", "simulated time for each null, poll or answer that an LP sends"},
    {"trace", "on|off", "off", "add samples of each node's progress to the figures"},
    {"check", NULL, NULL, "look for mistakes in the model, by running every event twice"},
    {"warm-up", "T", NULL, "leave all before T out of the statistics; by default the model's"},
    {"series", PRN_OUTPUT("FILE"), NULL, "write the statistics over time as CSV, as the run goes"},
    {"series-every", "T", NULL, "the time between its rows; by default the model's interval"},
    {"checkpoint", PRN_OUTPUT("FILE"), NULL, "save the run at its end, and on SIGINT or SIGTERM"},
    {"checkpoint-every", "D", NULL, "also save it after each D of wall time, such as 600s"},
    {"resume", "FILE", NULL, "go on from a checkpoint, on any machine and to any later --end"},
    {"trust-pointers", "on|off", "off", "resume even if an LP seems to point outside its memory"},
    {"log-events", PRN_OUTPUT("FILE"), NULL, "write the committed events as CSV"},
    {"log-lps", "LIST", NULL, "log only the events at these LPs, such as 3,7..9"},
    {"log-from", "T", NULL, "log no event before T"},
    {"log-until", "T", NULL, "log only events before T"},
    {0},
};

/* The engine's options and then the protocols'. It is written once, and is a constant from then on.
 */
static struct prn_option all_options[COUNT_OF(OPTIONS) + MOST_PROTOCOL_OPTIONS];

static void gather_options(void)
{
    size_t count = COUNT_OF(OPTIONS) - 1;
    memcpy(all_options, OPTIONS, sizeof OPTIONS);
    for (size_t i = 0; protocol_at(i); i++) {
        for (const struct prn_option *option = protocol_at(i)->options;
             option && option->name && count + 1 < COUNT_OF(all_options); option++)
            all_options[count++] = *option;
    }
}

const struct prn_option *prn_sim_options(void)
{
    static pthread_once_t gathered = PTHREAD_ONCE_INIT;
    pthread_once(&gathered, gather_options);
    return all_options;
}

const struct prn_choice *prn_protocol(size_t index)
{
    const struct protocol *protocol = protocol_at(index);
    return protocol ? &protocol->choice : NULL;
}

static void adopt_model(prn_sim *sim, const struct prn_model *model)
{
    if (!model || model->size < offsetof(struct prn_model, commit)) {
        prn_refuse(sim, "a model's .size must be sizeof(struct prn_model)");
        return;
    }
    if (!sized_copy(&sim->model, sizeof sim->model, model, model->size))
        prn_refuse(sim, "the model needs a later version of prn than " PRN_VERSION);
    if (!sim->model.name)
        sim->model.name = "model";
    if (!sim->model.setup || !sim->model.event)
        prn_refuse(sim, "the model %s needs a setup and an event handler", sim->model.name);
    for (const struct prn_option *option = model->options; option && option->name; option++) {
        if (option_is_reserved(option->name))
            prn_refuse(sim, "the model's option --%s is one of prn's own", option->name);
    }
}

prn_sim *prn_sim_new(const struct prn_model *model)
{
    prn_sim *sim = aligned_alloc(_Alignof(prn_sim), sizeof *sim);
    if (!sim)
        return NULL;
    *sim = (prn_sim){.system = prn_new(), .results = json_object(), .warnings = json_array()};
    adopt_model(sim, model);
    sim->options = options_of(prn_sim_options(), &sim->error);
    sim->model_options = options_of(sim->model.options, &sim->error);
    sim->shared = calloc(sim->model.shared_size / 8 + 1, 8);
    sim->study = calloc(1, sizeof *sim->study);
    if (!sim->system || !sim->results || !sim->warnings || !sim->shared || !sim->study) {
        prn_sim_free(sim);
        return NULL;
    }
    return sim;
}

void prn_sim_free(prn_sim *sim)
{
    if (!sim)
        return;
    if (sim->stage != SIM_NEW && sim->model.cleanup)
        sim->model.cleanup(sim->shared);
    study_free(sim);
    spool_clear(&sim->records.spool);
    free(sim->names.items);
    free(sim->name_at);
    free(sim->partition);
    free(sim->partition_to_save);
    balance_free(sim);
    free(sim->state_sizes);
    free(sim->lp_events);
    free(sim->declared_nodes);
    directory_close(&sim->directory);
    arena_close(&sim->arena);
    if (sim->tables)
        sim->free_tables(sim->tables);
    free(sim->json);
    free(sim->shared);
    json_decref(sim->results);
    json_decref(sim->warnings);
    links_free(&sim->links);
    placement_free(&sim->placement);
    options_free(&sim->options);
    options_free(&sim->model_options);
    prn_free(sim->system);
    free(sim);
}

int prn_sim_set(prn_sim *sim, const char *option, const char *value)
{
    if (prn_sim_status(sim))
        return prn_sim_status(sim);
    if (sim->stage != SIM_NEW)
        return prn_refuse(sim, "--%s was set after the run began", option);
    if (options_find(sim->model.options, option))
        return options_set(&sim->model_options, option, value);
    option = option_without_prefix(option);
    if (options_find(prn_sim_options(), option))
        return options_set(&sim->options, option, value);
    sim->seed_is_set |= !strcmp(option, "seed");
    int status = prn_set(sim->system, option, value);
    return status ? error_set(&sim->error, status, "%s", prn_error(sim->system)) : PRN_OK;
}

const char *prn_sim_error(const prn_sim *sim)
{
    return sim ? sim->error.text : "out of memory";
}

const char *prn_sim_json(const prn_sim *sim)
{
    return sim ? sim->json : NULL;
}

bool prn_sim_is_root(const prn_sim *sim)
{
    return !sim || prn_is_root(sim->system);
}

double prn_sim_progress(const prn_sim *sim)
{
    prn_time end = atomic_load(&sim->progress_end);
    prn_time done = atomic_load_explicit(&sim->progress, memory_order_relaxed);
    if (end == UINT64_MAX)
        return -1;
    return end ? simulation_units(sim, done < end ? done : end) / simulation_units(sim, end) : 0;
}

void prn_sim_interrupt(prn_sim *sim)
{
    if (!checkpoints_defer_interruption(&sim->study->checkpoints))
        prn_interrupt(sim->system);
}

struct lp_name simulation_name(const prn_sim *sim, uint32_t lp)
{
    struct lp_name name;
    if (simulation_given_name(sim, lp))
        (void)snprintf(name.text, sizeof name.text, "LP %" PRIu32 " (%.100s)", lp,
                       simulation_given_name(sim, lp));
    else
        (void)snprintf(name.text, sizeof name.text, "LP %" PRIu32, lp);
    return name;
}

uint64_t simulation_narrow(const prn_sim *sim, prn_time time)
{
    return time & UINT64_MAX >> (64 - prn_data_bits(sim->system));
}

struct prn_stamp simulation_stamp(const prn_sim *sim, struct prn_value value)
{
    if (value.data >= simulation_narrow(sim, UINT64_MAX))
        return prn_never();
    return (struct prn_stamp){value.data, (uint32_t)value.tag};
}

int simulation_out_of_memory(prn_sim *sim)
{
    return error_set(&sim->error, PRN_FAILED, OUT_OF_MEMORY);
}

void prn_warn(prn_sim *sim, const char *format, ...)
{
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    json_array_append_new(sim->warnings, json_text(text));
}
