/* Null messages with safetimes (Van Horn, 3.4.3). Each end of a line remembers the last time on it.
 * An LP runs what is before the least safetime of its inputs, whether or not they have messages
 * pending, and sends a null only where that would raise the safetime of an output.
 *
 * With fine ticks and unequal lookaheads, nearly every null would raise one by a little and breed
 * more. So a line gets its next null only when the LP's clock has reached the last. The slowest LP
 * still hears from all its senders, since they have passed the time at which it is blocked. */
#include "engine/safe/nulls.h"
#include "engine/safe/tournament.h"
#include "protocols/table.h"

/* Each LP has a tournament over its inputs and one over its outputs, so that a turn costs what it
 * does, however many lines the LP has. A line from an LP to itself stays at never in both. */
struct safetimes {
    struct nulls nulls;
    struct prn_stamp *inputs;    /* the safetimes */
    struct prn_stamp *nulls_due; /* the clock at which each output may have its next null */
};

static struct tournament inputs_of(const struct safetimes *safetimes, uint32_t slot)
{
    const uint32_t *first = safetimes->nulls.agenda.wiring->first_in + slot;
    return tournament_at(safetimes->inputs, first[0] - safetimes->nulls.first_in,
                         first[1] - first[0]);
}

static struct tournament outputs_of(const struct safetimes *safetimes, uint32_t slot)
{
    const uint32_t *first = safetimes->nulls.agenda.wiring->first_out + slot;
    return tournament_at(safetimes->nulls_due, first[0] - safetimes->nulls.first_out,
                         first[1] - first[0]);
}

static void take(void *context, struct memo memo, struct event *event)
{
    struct safetimes *safetimes = context;
    struct nulls *nulls = &safetimes->nulls;
    const struct wiring *wiring = nulls->agenda.wiring;
    uint32_t slot = wiring->lines[memo.subject].to;
    if (event)
        agenda_deliver(&nulls->agenda, event);
    struct tournament inputs = inputs_of(safetimes, slot);
    uint32_t input = memo.subject - wiring->first_in[slot];
    if (!prn_before(agenda_process(&nulls->agenda, slot)->safe, tournament_get(inputs, input)))
        turns_wake(&nulls->turns, slot);
    tournament_set(inputs, input, memo.stamp);
}

static void send_nulls(struct safetimes *safetimes, uint32_t slot, struct prn_stamp clock)
{
    struct nulls *nulls = &safetimes->nulls;
    struct tournament due = outputs_of(safetimes, slot);
    for (uint32_t i = 0; (i = tournament_next(due, i, clock)) < due.count; i++) {
        uint32_t output = nulls->agenda.wiring->first_out[slot] + i;
        struct link line = nulls_line(nulls, output);
        struct prn_stamp promise = nulls_promise(nulls, clock, line);
        bool raises = line.to != slot && prn_before(nulls_last_sent(nulls, output), promise);
        if (raises)
            nulls_send(nulls, output, promise);
        tournament_set(due, i, raises || stamp_is_never(promise) ? promise : stamp_after(clock, 0));
    }
}

static void turn(void *context, uint32_t slot)
{
    struct safetimes *safetimes = context;
    struct nulls *nulls = &safetimes->nulls;
    struct process *process = agenda_process(&nulls->agenda, slot);
    process->safe = tournament_least(inputs_of(safetimes, slot));
    nulls_simulate(nulls, slot);
    nulls_release(nulls, slot, NULL);
    send_nulls(safetimes, slot, process->clock);
}

static void close_loops(struct safetimes *safetimes)
{
    const struct nulls *nulls = &safetimes->nulls;
    const struct wiring *wiring = nulls->agenda.wiring;
    for (uint32_t output = nulls->first_out; output < nulls->first_out + nulls->outputs; output++) {
        struct link line = nulls_line(nulls, output);
        if (line.from != line.to)
            continue;
        tournament_set(inputs_of(safetimes, line.to),
                       wiring->outputs[output] - wiring->first_in[line.to], prn_never());
        tournament_set(outputs_of(safetimes, line.to), output - wiring->first_out[line.to],
                       prn_never());
    }
}

static int run(struct worker *worker)
{
    struct safetimes safetimes;
    struct nulls *nulls = &safetimes.nulls;
    nulls_open(nulls, worker, take, &safetimes);
    safetimes.inputs = tournaments_new(&worker->scratch, nulls->inputs);
    safetimes.nulls_due = tournaments_new(&worker->scratch, nulls->outputs);
    close_loops(&safetimes);
    int status = turns_begin(&nulls->turns, &nulls->agenda, turn);
    return status ? status : turns_run(&nulls->turns);
}

const struct protocol null_safetime_protocol = {
    .choice = {"null-safetime", "null messages, only those that raise a line's safetime"},
    .figures = {"null_messages"},
    .prepare = nulls_prepare,
    .run = run,
};
