#include "engine/check/check.h"

#include "engine/check/state.h"
#include "engine/protocol.h"
#include "engine/study/study.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* So that the first mistakes, at least, are found before they can do harm. */
enum { FIRST_CREDIT = 1 << 28 };

static bool is_asked(const prn_sim *sim)
{
    return options_given(&sim->options, "check") && options_switch(&sim->options, "check");
}

int check_read_options(prn_sim *sim)
{
    if (!is_asked(sim))
        return sim->error.status;
    if (options_given(&sim->options, "checkpoint") || options_given(&sim->options, "resume"))
        return prn_refuse(sim, "--check cannot be used with --checkpoint or --resume");
    if (prn_is_distributed(sim->system))
        return prn_refuse(sim, "--check runs in one process: start it without MPI");
    const char *fabric = prn_get(sim->system, "fabric");
    if ((options_given(&sim->options, "protocol") &&
         strcmp(options_text(&sim->options, "protocol"), "sequential") != 0) ||
        (fabric && strcmp(fabric, "threads") != 0))
        prn_warn(sim, "--check runs the model sequentially, whatever the protocol and the fabric");
    prn_set(sim->system, "fabric", "threads");
    return options_set(&sim->options, "protocol", "sequential");
}

int check_open(prn_sim *sim)
{
    if (!is_asked(sim))
        return PRN_OK;
    if (sim->external)
        return prn_refuse(sim,
                          "--check cannot be used with the model %s, which keeps its state in "
                          "memory that the engine can neither save nor compare",
                          sim->model.name);
    struct check *check = sim->study->check = calloc(1, sizeof *check);
    if (!check)
        return simulation_out_of_memory(sim);
    check->sim = sim;
    check->credit = FIRST_CREDIT;
    off_limits_open(&check->memory, sim);
    check->areas_of_setup = check->memory.areas.count;
    enum rerun_role role = reruns_open(&check->reruns, &check->request, sizeof check->request);
    if (role == RERUN_FAILED)
        return prn_sim_fail(sim, "--check cannot start a second process");
    sim->study->is_rerun = role == RERUN_COPY;
    if (role == RERUN_COPY && !check->request.spot_count)
        return PRN_OK;

    check_take_handlers(check);
    sim->state_size += STATE_GUARD;
    for (uint32_t lp = 0; sim->state_sizes && lp < sim->lps; lp++)
        sim->state_sizes[lp] += STATE_GUARD;
    return PRN_OK;
}

void check_free(struct check *check)
{
    if (!check)
        return;
    reruns_close(&check->reruns);
    off_limits_close(&check->memory);
    free(check->outcome.items);
    free(check->pointers.space.mappings.items);
    free(check);
}

static bool wanted(const prn_sim *sim)
{
    return sim->study->check && sim->study->check->model.event;
}

static int begin(struct worker *worker, struct cut *cut)
{
    (void)cut;
    worker->sim->study->check->worker = worker;
    worker->watch = check_event;
    worker->blocks.guard = BLOCK_GUARD;
    return PRN_OK;
}

static int at(struct worker *worker, struct cut *cut)
{
    return cut->last ? check_memory(worker->sim->study->check) : PRN_OK;
}

const struct cut_client CHECKING = {wanted, begin, at};

int check_before_done(struct worker *worker)
{
    return wanted(worker->sim) ? check_memory(worker->sim->study->check) : PRN_OK;
}

void check_after_done(struct worker *worker)
{
    if (wanted(worker->sim))
        off_limits_accept_all(&worker->sim->study->check->memory);
}

int check_before_report(prn_sim *sim)
{
    if (!wanted(sim))
        return PRN_OK;
    sim->study->check->worker = NULL;
    return check_memory(sim->study->check);
}

static void compare_figures(struct check *check, const char *plain_figures)
{
    static const char *const KEYS[] = {"digest", "results", "statistics"};
    json_t *own = json_loads(check->sim->json, 0, NULL);
    json_t *plain = json_loads(plain_figures, 0, NULL);
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        json_t *figure = json_object_get(own, KEYS[i]);
        if (!figure || json_equal(figure, json_object_get(plain, KEYS[i])))
            continue;
        if (!plain)
            prn_sim_fail(check->sim, "the model passed --check, but a plain run failed: %s",
                         plain_figures);
        else if (*check->first_unset)
            prn_sim_fail(check->sim,
                         "%s: a handler put unset bytes, such as padding, in its state or a note, "
                         "and a plain run differs in its %s. Clear structs with memset()",
                         check->first_unset, KEYS[i]);
        else
            prn_sim_fail(check->sim,
                         "a plain run differs in its %s, so the model depends on a clock, an "
                         "address, or memory that --check cannot see. Compare the files of "
                         "--log-events with and without --check",
                         KEYS[i]);
    }
    json_decref(own);
    json_decref(plain);
}

int check_conclude(prn_sim *sim)
{
    struct check *check = sim->study->check;
    if (check && sim->study->is_rerun)
        rerun_answer(&check->reruns, sim->error.status ? sim->error.text : sim->json);
    if (!check || sim->error.status)
        return sim->error.status;
    check->request.spot_count = 0;
    char *figures = check_ask(check);
    if (*prn_error(sim->system))
        prn_sim_fail(sim, "%s", prn_error(sim->system));
    else
        compare_figures(check, figures ? figures : "it crashed");
    free(figures);
    reruns_close(&check->reruns);
    return sim->error.status;
}
