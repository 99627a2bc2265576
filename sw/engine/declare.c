/* What a model's setup handler may call. */
#include "engine/simulation.h"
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

static bool may_declare(prn_sim *sim, const char *function)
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

void prn_declare_lps(prn_sim *sim, uint64_t count, size_t state_size)
{
    if (!may_declare(sim, __func__))
        return;
    if (sim->lps)
        prn_refuse(sim, "the model declares its LPs twice");
    else if (count < 1 || count > PRN_MAX_LPS)
        prn_refuse(sim, "a model has 1 to %u LPs, not %" PRIu64, PRN_MAX_LPS, count);
    else if (state_size > PRN_MAX_STATE)
        prn_refuse(sim, "a state of %zu bytes is over the limit of %u", state_size, PRN_MAX_STATE);
    else
        sim->lps = (uint32_t)count;
    sim->state_size = state_size;
}

/* The first tick that is not before `ticks`. A decimal such as 0.3 is taken as written, though its
 * product with the ticks in a unit may lie a rounding error above a whole number. */
static double first_tick(double ticks)
{
    return fabs(ticks - round(ticks)) <= ticks * 0x1p-51 ? round(ticks) : ceil(ticks);
}

void prn_declare_time(prn_sim *sim, uint64_t ticks_per_unit, double end)
{
    if (!may_declare(sim, __func__))
        return;
    if (options_given(&sim->options, "end"))
        end = options_real(&sim->options, "end", 0, INFINITY);
    if (!ticks_per_unit || !(end >= 0)) {
        prn_refuse(sim, "a model needs a tick or more in a unit, and an end that is not negative");
        return;
    }
    sim->ticks_per_unit = ticks_per_unit;

    unsigned bits = prn_data_bits(sim->system);
    prn_time limit = simulation_narrow(sim, UINT64_MAX) - 1;
    double ticks = first_tick(end * (double)ticks_per_unit);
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

prn_time prn_end(prn_sim *sim)
{
    if (!sim->ticks_per_unit)
        prn_refuse(sim, "the model calls prn_end() before prn_declare_time()");
    return sim->end;
}

void prn_declare_link(prn_sim *sim, uint32_t from, uint32_t to, prn_time lookahead)
{
    if (!may_declare(sim, __func__) || !is_lp(sim, __func__, from) || !is_lp(sim, __func__, to))
        return;
    if (!links_add(&sim->links, (struct link){from, to, lookahead}))
        simulation_out_of_memory(sim);
}

void prn_declare_lookahead(prn_sim *sim, prn_time lookahead)
{
    if (may_declare(sim, __func__))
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
    if (may_declare(sim, __func__))
        keep_text(sim, &sim->partition, method);
}

void prn_declare_name(prn_sim *sim, uint32_t lp, const char *name)
{
    if (!may_declare(sim, __func__) || !is_lp(sim, __func__, lp))
        return;
    if (!sim->names)
        sim->names = calloc(sim->lps, sizeof *sim->names);
    if (sim->names)
        keep_text(sim, &sim->names[lp], name);
    else
        simulation_out_of_memory(sim);
}

void prn_declare_output(prn_sim *sim, const char *path, double bytes)
{
    if (may_declare(sim, __func__) && path && prn_is_root(sim->system))
        replace_check_room(path, bytes, &sim->error);
}
