/* What a model's setup handler may call. */
#include "engine/protocol.h"
#include "support/random.h"
#include "support/replace.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

int prn_refuse(prn_sim *sim, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int status = error_vset(&sim->error, sim->stage == SIM_REPORTING ? PRN_FAILED : PRN_INVALID,
                            format, arguments);
    va_end(arguments);
    return status;
}

int prn_sim_fail(prn_sim *sim, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int status = error_vset(&sim->error, PRN_FAILED, format, arguments);
    va_end(arguments);
    return status;
}

int prn_sim_status(const prn_sim *sim)
{
    return sim ? sim->error.status : PRN_FAILED;
}

static bool has_option(prn_sim *sim, const char *option)
{
    if (!options_find(sim->model.options, option))
        prn_refuse(sim, "the model reads --%s, which is not among its options", option);
    return options_find(sim->model.options, option);
}

const char *prn_text(prn_sim *sim, const char *option)
{
    return has_option(sim, option) ? options_text(&sim->model_options, option) : NULL;
}

uint64_t prn_integer(prn_sim *sim, const char *option, uint64_t least, uint64_t most)
{
    return has_option(sim, option) ? options_integer(&sim->model_options, option, least, most)
                                   : least;
}

double prn_real(prn_sim *sim, const char *option, double least, double most)
{
    return has_option(sim, option) ? options_real(&sim->model_options, option, least, most) : least;
}

uint64_t prn_seed(const prn_sim *sim)
{
    return sim->seed;
}

bool simulation_may_declare(prn_sim *sim, const char *function)
{
    if (sim->stage != SIM_SETUP)
        prn_refuse(sim, "%s() can only be called in the setup handler", function);
    return !sim->error.status;
}

static bool is_lp(prn_sim *sim, const char *function, uint32_t lp)
{
    if (lp >= sim->lps)
        prn_refuse(sim, "%s() names LP %" PRIu32 ", but %" PRIu32 " LPs are declared", function, lp,
                   sim->lps);
    return lp < sim->lps;
}

static bool is_state_size(prn_sim *sim, size_t size)
{
    if (size > PRN_MAX_STATE)
        prn_refuse(sim, "a state of %zu bytes is over the limit of %u", size, PRN_MAX_STATE);
    return size <= PRN_MAX_STATE;
}

void prn_declare_lps(prn_sim *sim, uint64_t count, size_t state_size)
{
    if (!simulation_may_declare(sim, __func__))
        return;
    if (sim->lps)
        prn_refuse(sim, "the model declares its LPs twice");
    else if (count < 1 || count > PRN_MAX_LPS)
        prn_refuse(sim, "a model has 1 to %u LPs, not %" PRIu64, PRN_MAX_LPS, count);
    else if (is_state_size(sim, state_size))
        sim->lps = (uint32_t)count;
    sim->state_size = state_size;
}

void prn_declare_state(prn_sim *sim, uint32_t first, uint32_t count, size_t state_size)
{
    uint32_t last = count - 1 > UINT32_MAX - first ? UINT32_MAX : first + (count - 1);
    if (!simulation_may_declare(sim, __func__) || !is_state_size(sim, state_size) || !count ||
        !is_lp(sim, __func__, last))
        return;
    if (!sim->state_sizes) {
        sim->state_sizes = malloc(sim->lps * sizeof *sim->state_sizes);
        if (!sim->state_sizes) {
            simulation_out_of_memory(sim);
            return;
        }
        for (uint32_t lp = 0; lp < sim->lps; lp++)
            sim->state_sizes[lp] = (uint32_t)sim->state_size;
    }
    for (uint32_t lp = first; lp <= last; lp++)
        sim->state_sizes[lp] = (uint32_t)state_size;
}

void prn_declare_external_state(prn_sim *sim)
{
    if (simulation_may_declare(sim, __func__))
        sim->external = true;
}

/* A decimal such as 0.3 is taken as written, though its product with the ticks in a unit may lie a
 * rounding error above a whole number. */
double simulation_ticks(const prn_sim *sim, double units)
{
    double ticks = units * (double)sim->ticks_per_unit;
    return fabs(ticks - round(ticks)) <= ticks * 0x1p-51 ? round(ticks) : ceil(ticks);
}

void prn_declare_time(prn_sim *sim, uint64_t ticks_per_unit, double end)
{
    if (!simulation_may_declare(sim, __func__))
        return;
    if (options_given(&sim->options, "end"))
        end = options_real(&sim->options, "end", 0, INFINITY);
    if (!ticks_per_unit || !(end >= 0)) {
        prn_refuse(sim, "a model needs a tick or more in a unit, and an end that is not negative");
        return;
    }
    sim->real_time = false;
    sim->ticks_per_unit = ticks_per_unit;

    unsigned bits = prn_data_bits(sim->system);
    prn_time limit = simulation_narrow(sim, UINT64_MAX) - 1;
    double ticks = simulation_ticks(sim, end);
    if (isinf(end)) {
        sim->end = UINT64_MAX;
        sim->last_time = limit;
    } else if (ticks < 0x1p64 && (prn_time)ticks <= limit) {
        sim->end = sim->last_time = (prn_time)ticks;
    } else {
        prn_refuse(sim,
                   "the end time %.15g does not fit the %u bits of the %s profile; with this model "
                   "--end is at most %.15g",
                   end, bits, prn_get(sim->system, "profile"), simulation_units(sim, limit));
    }
}

void prn_declare_real_time(prn_sim *sim, double end)
{
    if (!simulation_may_declare(sim, __func__))
        return;
    if (options_given(&sim->options, "end"))
        end = options_real(&sim->options, "end", 0, INFINITY);
    if (!(end >= 0))
        prn_refuse(sim, "the end time must be 0 or more, not %g", end);
    if (prn_data_bits(sim->system) < 64)
        prn_refuse(sim, "the times of %s are doubles, which need the 64 bits of the modern profile",
                   sim->model.name);
    sim->real_time = true;
    sim->ticks_per_unit = 1;
    sim->last_time = prn_time_of_real(end);
    sim->end = isinf(end) ? UINT64_MAX : sim->last_time;
}

bool prn_is_resumable(const prn_sim *sim)
{
    return sim->resumable;
}

prn_time prn_end(prn_sim *sim)
{
    if (!sim->ticks_per_unit)
        prn_refuse(sim, "the model calls prn_end() before prn_declare_time()");
    return sim->end;
}

unsigned prn_sim_nodes(const prn_sim *sim)
{
    return sim->protocol && sim->protocol->one_node ? 1 : prn_nodes(sim->system);
}

unsigned prn_sim_processes(const prn_sim *sim)
{
    return sim->local_nodes ? prn_nodes(sim->system) / sim->local_nodes : 1;
}

static bool runs_here(const prn_sim *sim, uint32_t lp)
{
    return placement_node_of_lp(&sim->placement, lp) - sim->first_local < sim->local_nodes;
}

bool prn_is_local(prn_sim *sim, uint32_t lp)
{
    if (!is_lp(sim, __func__, lp))
        return false;
    if (!sim->asked_local && sim->stage == SIM_SETUP) {
        sim->asked_local = true;
        sim->links.partial = placement_divides_model(sim);
    }
    return !placement_divides_model(sim) || (!place_lps(sim) && runs_here(sim, lp));
}

/* Whether this process needs a link. Of one that only leads to its LPs, it notes the lookahead. */
static bool needs_link(prn_sim *sim, struct link link)
{
    struct links *links = &sim->links;
    if (runs_here(sim, link.from))
        return true;
    if (runs_here(sim, link.to) && (!links->has_inward || link.lookahead < links->inward)) {
        links->has_inward = true;
        links->inward = link.lookahead;
    }
    return false;
}

void prn_declare_link(prn_sim *sim, uint32_t from, uint32_t to, prn_time lookahead)
{
    if (!simulation_may_declare(sim, __func__) || !is_lp(sim, __func__, from) ||
        !is_lp(sim, __func__, to))
        return;
    /* With `--partition`, nothing that the model declares later can change where its LPs go. */
    if (!sim->links.declared && options_given(&sim->options, "partition") &&
        placement_divides_model(sim) && place_lps(sim))
        return;
    struct link link = {from, to, lookahead};
    sim->links.declared = true;
    sim->links.fingerprint += random_mix(random_mix((uint64_t)from << 32 | to) + lookahead);
    if ((!sim->placement.nodes || needs_link(sim, link)) && !links_add(&sim->links, link))
        simulation_out_of_memory(sim);
}

int simulation_seal_links(prn_sim *sim)
{
    struct links *links = &sim->links;
    uint32_t least = 0;
    uint32_t most = sim->lps - 1;
    /* Protocols add up the lookaheads along a path, and a sum of doubles depends on its order. */
    if (sim->real_time && links->declared)
        return prn_refuse(sim, "a model whose times are doubles cannot declare links");
    if (placement_divides_model(sim)) {
        if (place_lps(sim))
            return sim->error.status;
        size_t kept = 0;
        for (size_t i = 0; i < links->count; i++) {
            if (needs_link(sim, links->items[i]))
                links->items[kept++] = links->items[i];
        }
        links->count = kept;
        while (least < most && !runs_here(sim, least))
            least++;
        while (least < most && !runs_here(sim, most))
            most--;
    }
    return links_seal(links, sim->lps, least, most) ? PRN_OK : simulation_out_of_memory(sim);
}

void prn_declare_lookahead(prn_sim *sim, prn_time lookahead)
{
    if (simulation_may_declare(sim, __func__))
        sim->links.lookahead = lookahead;
}

static void keep_text(prn_sim *sim, char **place, const char *text)
{
    free(*place);
    *place = text ? strdup(text) : NULL;
    if (text && !*place)
        simulation_out_of_memory(sim);
}

void prn_declare_partition(prn_sim *sim, const char *method)
{
    if (sim->asked_local)
        prn_refuse(sim, "the model calls prn_declare_partition() after prn_is_local()");
    if (simulation_may_declare(sim, __func__))
        keep_text(sim, &sim->partition, method);
}

void prn_declare_node(prn_sim *sim, uint32_t lp, unsigned node)
{
    if (!simulation_may_declare(sim, __func__) || !is_lp(sim, __func__, lp))
        return;
    if (sim->asked_local || sim->links.declared)
        prn_refuse(sim, "the model calls prn_declare_node() after a link or prn_is_local()");
    else if (node >= prn_sim_nodes(sim))
        prn_refuse(sim, "the model puts LP %" PRIu32 " on node %u, but the last node is %u", lp,
                   node, prn_sim_nodes(sim) - 1);
    else if (sim->declared_nodes ||
             (sim->declared_nodes = calloc(sim->lps, sizeof *sim->declared_nodes)))
        sim->declared_nodes[lp] = (uint16_t)(node + 1);
    else
        simulation_out_of_memory(sim);
}

void prn_declare_name(prn_sim *sim, uint32_t lp, const char *name)
{
    if (!simulation_may_declare(sim, __func__) || !is_lp(sim, __func__, lp))
        return;
    size_t at = sim->names.count;
    size_t size = name ? strlen(name) + 1 : 0;
    if (!sim->name_at)
        sim->name_at = calloc(sim->lps, sizeof *sim->name_at);
    if (size >= UINT32_MAX - at) {
        prn_refuse(sim, "the names of the LPs are over the limit of 4 GiB");
    } else if (!sim->name_at || !ARRAY_RESERVE(&sim->names, at + size)) {
        simulation_out_of_memory(sim);
    } else {
        sim->name_at[lp] = name ? (uint32_t)at + 1 : 0;
        sim->names.count += size;
        if (name)
            memcpy(sim->names.items + at, name, size);
    }
}

void prn_declare_output(prn_sim *sim, const char *path, double bytes)
{
    if (simulation_may_declare(sim, __func__) && path && prn_is_root(sim->system))
        replace_check_room(path, bytes, &sim->error);
}
