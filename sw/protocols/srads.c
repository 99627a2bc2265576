/* Reynolds's SRADS, buffered (Van Horn, 2.4.1 and 3.4.4). An LP assumes that messages come only at
 * regular times. At each it polls the line's writer, and blocks until the writer has got as far.
 * Between polls it runs freely. A message that comes too late is a time slip: it runs out of order,
 * and the result is no longer the sequential one. */
#include "engine/safe/cycles.h"
#include "engine/safe/rounds.h"
#include "engine/safe/stamp_map.h"
#include "engine/safe/turns.h"
#include "protocols/table.h"

enum { FIGURE_SLIPS, FIGURE_POLLS };

struct input {
    prn_time next_poll;
    bool polled;
};

struct srads {
    struct rounds rounds;
    struct turns turns;
    struct input *inputs; /* of this node's LPs, from the line `first_in` */
    uint32_t first_in;
    struct stamp_map unanswered; /* by line: the time of a poll, or 0 */
    struct event *latest;        /* for each LP, the head of the last in order that it has run */
};

/* The first poll that a writer at `known` has not yet passed. A period within the lookahead cannot
 * slip, so that is the default. */
static struct input poll_after(const struct srads *srads, uint32_t line, prn_time known)
{
    const struct wiring *wiring = srads->rounds.agenda.wiring;
    prn_time period = wiring->period ? wiring->period : wiring->lines[line].lookahead;
    if (!period)
        period = wiring->sim->ticks_per_unit;
    prn_time time = time_after(known - known % period, period);
    return (struct input){time < srads->rounds.agenda.worker->cut ? time : UINT64_MAX};
}

static void acknowledge(struct srads *srads, uint32_t line, struct prn_stamp clock)
{
    struct agenda *agenda = &srads->rounds.agenda;
    stamp_map_set(&srads->unanswered, &agenda->worker->scratch, line, (struct prn_stamp){0, 0});
    mail_post_control(&agenda->mail, agenda->wiring->lines[line].to,
                      (struct memo){clock, MEMO_BOUND, line});
}

static void take(void *context, struct memo memo, struct event *event)
{
    struct srads *srads = context;
    struct agenda *agenda = &srads->rounds.agenda;
    if (event) {
        turns_wake(&srads->turns, worker_slot(agenda->worker, event->target));
        agenda_deliver(agenda, event);
        return;
    }
    struct link line = agenda->wiring->lines[memo.subject];
    if (memo.kind == MEMO_BOUND) {
        srads->inputs[memo.subject - srads->first_in] =
            poll_after(srads, memo.subject, memo.stamp.time);
        turns_wake(&srads->turns, line.to);
        return;
    }
    struct prn_stamp clock = agenda_process(agenda, line.from)->clock;
    if (clock.time < memo.stamp.time)
        stamp_map_set(&srads->unanswered, &agenda->worker->scratch, memo.subject, memo.stamp);
    else if (!stamp_is_never(clock))
        acknowledge(srads, memo.subject, clock);
}

static void simulate(struct srads *srads, uint32_t slot, struct prn_stamp next_poll)
{
    struct agenda *agenda = &srads->rounds.agenda;
    struct process *process = agenda_process(agenda, slot);
    struct event *latest = &srads->latest[slot - agenda->worker->first_slot];
    for (unsigned ran = 0; ran < TURN_EVENTS && prn_before(process->first, next_poll); ran++) {
        if (event_before(heap_first(&process->events), latest))
            agenda->worker->meter.counts.figures[FIGURE_SLIPS]++;
        else
            *latest = *heap_first(&process->events);
        agenda_run_first(agenda, process);
    }
    turns_advance(&srads->turns, slot, next_poll);
}

static void send_polls(struct srads *srads, uint32_t slot, prn_time now)
{
    struct agenda *agenda = &srads->rounds.agenda;
    const struct wiring *wiring = agenda->wiring;
    for (uint32_t line = wiring->first_in[slot]; line < wiring->first_in[slot + 1]; line++) {
        struct input *input = &srads->inputs[line - srads->first_in];
        if (input->polled || input->next_poll > now || input->next_poll == UINT64_MAX)
            continue;
        input->polled = true;
        agenda->worker->meter.counts.figures[FIGURE_POLLS]++;
        mail_post_control(&agenda->mail, wiring->lines[line].from,
                          (struct memo){{input->next_poll, 0}, MEMO_POLL, line});
    }
}

static void turn(void *context, uint32_t slot)
{
    struct srads *srads = context;
    const struct wiring *wiring = srads->rounds.agenda.wiring;
    const struct process *process = agenda_process(&srads->rounds.agenda, slot);
    bool was_finished = stamp_is_never(process->clock);
    struct prn_stamp next_poll = prn_never();
    for (uint32_t line = wiring->first_in[slot]; line < wiring->first_in[slot + 1]; line++)
        next_poll = prn_earlier(
            next_poll, (struct prn_stamp){srads->inputs[line - srads->first_in].next_poll, 0});

    simulate(srads, slot, next_poll);
    if (was_finished)
        return;
    send_polls(srads, slot, process->clock.time);
    /* An LP that finishes answers all polls in advance. */
    for (uint32_t i = wiring->first_out[slot]; i < wiring->first_out[slot + 1]; i++) {
        prn_time poll = stamp_map_get(&srads->unanswered, wiring->outputs[i]).time;
        if (stamp_is_never(process->clock) || (poll && poll <= process->clock.time))
            acknowledge(srads, wiring->outputs[i], process->clock);
    }
}

static void run_late_events(void *context)
{
    turns_drain(&((struct srads *)context)->turns);
}

/* An event can slip even past the end of its LP's run, so a barrier waits for the last of them. */
static int finish(struct srads *srads)
{
    rounds_take_over(&srads->rounds);
    rounds_barrier(&srads->rounds, run_late_events);
    return srads->rounds.status;
}

static void conclude(prn_sim *sim, struct counts *total)
{
    if (total->figures[FIGURE_SLIPS] > 0)
        prn_warn(sim,
                 "srads ran %.0f events out of order, so the result is approximate; "
                 "it is exact when --poll is within every link's lookahead",
                 total->figures[FIGURE_SLIPS]);
}

static int run(struct worker *worker)
{
    const struct wiring *wiring = worker->sim->tables;
    const uint32_t *first_in = wiring->first_in + worker->first_slot;
    uint32_t lines = first_in[worker->lp_count] - first_in[0];
    struct srads srads = {
        .inputs = pool_array(&worker->scratch, lines, sizeof *srads.inputs),
        .first_in = first_in[0],
        .latest = pool_array(&worker->scratch, worker->lp_count, sizeof *srads.latest),
    };
    agenda_open(&srads.rounds.agenda, worker, take, &srads);
    for (uint32_t line = first_in[0]; line < first_in[worker->lp_count]; line++)
        srads.inputs[line - srads.first_in] = poll_after(&srads, line, worker->from);
    int status = turns_begin(&srads.turns, &srads.rounds.agenda, turn);
    if (!status)
        status = turns_run(&srads.turns);
    return status ? status : finish(&srads);
}

static int build(struct wiring *wiring)
{
    if (wiring_set_period(wiring, "poll") || refuse_cycle_without_end(wiring))
        return wiring->sim->error.status;
    return wiring_list_lines(wiring, false, MOST_LPS_ALL_LINKED, "conservative or ctw");
}

static int prepare(prn_sim *sim)
{
    if (sim->real_time)
        return prn_refuse(sim,
                          "srads polls at multiples of a tick, and the times of %s are doubles",
                          sim->model.name);
    return wiring_prepare(sim, build);
}

static const struct prn_option OPTIONS[] = {
    {"poll", "T", "auto", "srads: the time between polls; by default each link's lookahead"},
    {0},
};

static void check_options(const struct options *options)
{
    protocol_time_option(options, "poll");
}

const struct protocol srads_protocol = {
    .choice = {"srads", "approximate: polls each sender at regular times, and runs freely between"},
    .figures = {[FIGURE_SLIPS] = "order_slips", [FIGURE_POLLS] = "polls"},
    .options = OPTIONS,
    .check_options = check_options,
    .prepare = prepare,
    .run = run,
    .conclude = conclude,
};
