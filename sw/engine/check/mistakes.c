/* Finding the first handler that changed what is off limits. To compare all of that after every
 * call could take a million times as long as the run. So it is compared as often as can be
 * afforded, and once it has changed, a rerun looks at the changed words alone. */
#include "engine/check/state.h"
#include "engine/lp.h"
#include "engine/study/study.h"

#include <stdlib.h>
#include <string.h>

enum { BYTES_FOR_A_CALL = 1024 };

static const char NO_HANDLER[] = "-";

void check_name_place(const struct check *check, char *text, size_t size)
{
    const struct prn_lp *running = &check->worker->running;
    snprintf(text, size, "%s at time %.15g", simulation_name(check->sim, running->id).text,
             simulation_units(check->sim, running->now.time));
}

static int fail(struct check *check, const char *text)
{
    if (check->sim->study->is_rerun)
        rerun_answer(&check->reruns, text);
    error_set(&check->mistake, PRN_FAILED, "%s", text);
    if (!check->worker)
        return prn_sim_fail(check->sim, "%s", check->mistake.text);
    check->worker->failed = true;
    return prn_fail(check->worker->node, "%s", check->mistake.text);
}

void check_blame(struct check *check, const char *format, ...)
{
    if (check->mistake.status || check_memory(check))
        return;
    char text[ERROR_SIZE];
    check_name_place(check, text, sizeof text);
    size_t length = strlen(text);
    length += (size_t)snprintf(text + length, sizeof text - length, ": the %s handler ",
                               handler_name(check->worker->running.handler));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, sizeof text - length, format, arguments);
    va_end(arguments);
    fail(check, text);
}

/* ---- In a rerun ---- */

static void blame_write(struct check *check, const struct area *area, uintptr_t address)
{
    const char *remedy = check->worker->running.handler < IN_COMMIT
                             ? "Keep what changes in the LP's state or in prn_alloc(), count with "
                               "prn_observe(), and fill tables in setup"
                             : "Use prn_tally() or prn_record(), and gather in `collect`";
    const char *name = program_name_at(&check->memory.program, address);
    if (area->kind == AREA_GENERATOR)
        check_blame(check,
                    "called rand() or one of its kin, which is not undone, and which all LPs "
                    "share. Draw with prn_uniform(), prn_below() and the like");
    else if (area->kind == AREA_SHARED)
        check_blame(check, "wrote to `shared`, at byte %zu, which is read-only while LPs run. %s",
                    (size_t)(address - area->start), remedy);
    else if (area->kind == AREA_MALLOC)
        check_blame(check,
                    "wrote to memory from malloc, which is neither undone nor sent to other "
                    "ranks. %s",
                    remedy);
    else
        check_blame(check,
                    "wrote to a global or static variable%s%.200s%s, which is neither undone "
                    "nor sent to other ranks. %s",
                    name ? " (" : "", name ? name : "", name ? ")" : "", remedy);
}

static void look_at_spots(struct check *check, bool blames)
{
    const struct request *request = &check->request;
    for (size_t i = 0; check->calls >= request->first_call && i < request->spot_count; i++) {
        uintptr_t changed = off_limits_accept(&check->memory, request->spots[i]);
        if (changed && blames)
            blame_write(check, &check->memory.areas.items[request->spots[i].area], changed);
    }
}

/* ---- In the run itself ---- */

static bool has_failed(void *sim)
{
    return *prn_error(((prn_sim *)sim)->system);
}

char *check_ask(struct check *check)
{
    return rerun_ask(&check->reruns, &check->request, sizeof check->request, has_failed,
                     check->sim);
}

int check_memory(struct check *check)
{
    struct request *request = &check->request;
    struct off_limits *memory = &check->memory;
    if (check->sim->study->is_rerun)
        return PRN_OK;
    if (memory->failed || check->outcome.failed)
        return fail(check, OUT_OF_MEMORY);
    while (!check->mistake.status &&
           (request->spot_count = off_limits_compare(memory, request->spots, MOST_SPOTS))) {
        request->first_call = check->clean_calls;
        request->end_call = check->calls;
        char *answer = check->calls > check->clean_calls ? check_ask(check) : strdup(NO_HANDLER);
        if (!answer || strcmp(answer, NO_HANDLER) != 0)
            fail(check, answer ? answer
                               : "a handler wrote to a global, to `shared` or to memory from "
                                 "malloc, and the rerun that was to name it failed");
        free(answer);
        for (size_t i = 0; i < request->spot_count; i++)
            off_limits_ignore(memory, request->spots[i]);
    }
    check->clean_calls = check->calls;
    return check->mistake.status;
}

void check_enter(struct check *check)
{
    if (check->sim->study->is_rerun)
        look_at_spots(check, false);
}

void check_leave(struct check *check)
{
    bool is_rerun = check->sim->study->is_rerun;
    if (is_rerun)
        look_at_spots(check, true);
    if (++check->calls == check->request.end_call && is_rerun)
        rerun_answer(&check->reruns, NO_HANDLER);
    size_t cost = off_limits_cost(&check->memory);
    check->credit += BYTES_FOR_A_CALL;
    if (check->credit >= cost) {
        check->credit -= cost;
        check_memory(check);
    }
}
