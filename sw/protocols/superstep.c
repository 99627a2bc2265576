/* The original superstep protocol (Gan and others, Figure 2.1). An LP's safe time is the later of
 * its input clock, the least of the last timestamps on its links, and the global simulation time.
 *
 * It uses no lookahead, and timestamps must never fall on a link. So an event stays with its sender
 * until the sender's own time has come to it. */
#include "engine/safe/rounds.h"
#include "protocols/table.h"

enum { MOST_LPS_ALL_LINKED = 1024 };

struct superstep {
    struct rounds rounds;
    struct prn_stamp *link_clocks; /* of the lines into this node */
    struct prn_stamp *in_clocks;
};

static void update_in_clock(struct superstep *step, uint32_t slot)
{
    const struct agenda *agenda = &step->rounds.agenda;
    const uint32_t *first_in = agenda->wiring->first_in;
    uint32_t base = first_in[agenda->worker->first_slot];
    struct prn_stamp *in_clock = &step->in_clocks[slot - agenda->worker->first_slot];
    struct prn_stamp least = prn_never();
    for (uint32_t i = first_in[slot]; i < first_in[slot + 1] && prn_before(*in_clock, least); i++)
        least = prn_earlier(least, step->link_clocks[i - base]);
    *in_clock = least;
}

static void take(void *context, struct memo memo, struct event *event)
{
    struct superstep *step = context;
    struct agenda *agenda = &step->rounds.agenda;
    step->link_clocks[memo.subject - agenda->wiring->first_in[agenda->worker->first_slot]] =
        memo.stamp;
    update_in_clock(step, worker_slot(agenda->worker, event->target));
    agenda_deliver(agenda, event);
}

static void calculate_safe_times(struct superstep *step)
{
    const struct agenda *agenda = &step->rounds.agenda;
    struct prn_stamp global = rounds_safe_for_all(&step->rounds);
    for (size_t i = 0; i < agenda->busy.count; i++) {
        uint32_t slot = agenda->busy.items[i];
        agenda_process(agenda, slot)->safe =
            stamp_later(step->in_clocks[slot - agenda->worker->first_slot], global);
    }
}

static void output_external_events(struct agenda *agenda)
{
    for (size_t i = 0; i < agenda->busy.count; i++) {
        uint32_t slot = agenda->busy.items[i];
        struct process *process = agenda_process(agenda, slot);
        while (process->held.count && !prn_before(stamp_after(process_horizon(process), 0),
                                                  stamp_of(heap_first(&process->held)))) {
            struct event *event = heap_pop(&process->held);
            mail_post_event(
                &agenda->mail,
                wiring_find(agenda->wiring, slot, worker_slot(agenda->worker, event->target)),
                event);
        }
    }
}

static int run(struct worker *worker)
{
    const struct wiring *wiring = worker->sim->tables;
    const uint32_t *first_in = wiring->first_in + worker->first_slot;
    struct superstep step = {
        .link_clocks = pool_array(&worker->scratch, first_in[worker->lp_count] - first_in[0],
                                  sizeof *step.link_clocks),
        .in_clocks = pool_array(&worker->scratch, worker->lp_count, sizeof *step.in_clocks),
    };
    agenda_open(&step.rounds.agenda, worker, take, &step);
    step.rounds.agenda.holding = HOLD_UNTIL_DUE;
    for (uint32_t slot = worker->first_slot; worker_has_slot(worker, slot); slot++)
        update_in_clock(&step, slot);

    rounds_begin(&step.rounds);
    while (rounds_next(&step.rounds, NULL)) {
        calculate_safe_times(&step);
        rounds_simulate(&step.rounds, UINT32_MAX);
        output_external_events(&step.rounds.agenda);
    }
    return rounds_end(&step.rounds);
}

static int list_lines(struct wiring *wiring)
{
    return wiring_list_lines(wiring, false, MOST_LPS_ALL_LINKED, "sls or fet");
}

static int prepare(prn_sim *sim)
{
    return wiring_prepare(sim, list_lines);
}

const struct protocol superstep_protocol = {
    .choice = {"superstep", "supersteps, safe up to the last timestamp on every input link"},
    .figures = {"rounds"},
    .prepare = prepare,
    .run = run,
};
