#include "engine/safe/agenda.h"

/* Under `--memory`, a step of an LP's lead is given room for several small events, and a large one
 * counts as several steps. */
enum { LONGEST_LEAD = 256, BYTES_A_STEP = 1024 };

void agenda_open(struct agenda *agenda, struct worker *worker, take_function *take, void *context)
{
    const prn_sim *sim = worker->sim;
    uint64_t steps = sim->memory_is_set ? sim->memory / sim->lps / BYTES_A_STEP : LONGEST_LEAD;
    *agenda = (struct agenda){
        .worker = worker,
        .wiring = sim->tables,
        .processes = pool_array(&worker->scratch, worker->lp_count, sizeof *agenda->processes),
        .earliest = prn_never(),
        .earliest_held = prn_never(),
        .most_lead = steps < LONGEST_LEAD ? (uint32_t)steps + 1 : LONGEST_LEAD,
    };
    for (uint32_t i = 0; i < worker->lp_count; i++)
        agenda->processes[i] = (struct process){.first = prn_never(), .clock = {worker->from, 0}};
    mail_open(&agenda->mail, worker, take, context);
}

static struct process *enlist(struct agenda *agenda, uint32_t slot)
{
    struct process *process = agenda_process(agenda, slot);
    if (!process->listed)
        POOL_APPEND(&agenda->worker->scratch, &agenda->busy) = slot;
    process->listed = true;
    return process;
}

static void add(struct agenda *agenda, struct event *event)
{
    struct process *process = enlist(agenda, worker_slot(agenda->worker, event->target));
    heap_push(&process->events, &agenda->worker->scratch, event);
    process->first = prn_earlier(process->first, event_stamp(event));
    agenda->earliest = prn_earlier(agenda->earliest, event_stamp(event));
}

void agenda_deliver(struct agenda *agenda, struct event *event)
{
    const prn_sim *sim = agenda->worker->sim;
    struct prn_stamp safe =
        agenda_process(agenda, worker_slot(agenda->worker, event->target))->safe;
    if (UNLIKELY(prn_before(event_stamp(event), safe)))
        prn_fail(agenda->worker->node,
                 "synchronisation is broken: %s received an event for time %.15g, after all before "
                 "%.15g was said to be safe",
                 simulation_name(sim, event->target).text, simulation_units(sim, event->time),
                 simulation_units(sim, safe.time));
    add(agenda, event);
}

static void hold(struct agenda *agenda, struct event *event)
{
    struct worker *worker = agenda->worker;
    const struct links *links = &worker->sim->links;
    struct entry entry = {event->time, event};
    if (agenda->holding == HOLD_UNTIL_PROMISED && links->first)
        entry.key -= links_find(links, event->sender, event->target)->lookahead;
    heap_push_entry(&enlist(agenda, worker_slot(worker, event->sender))->held, &worker->scratch,
                    entry);
}

static void route(void *context, struct event *event)
{
    struct agenda *agenda = context;
    if (UNLIKELY(event->size >= BYTES_A_STEP) && agenda->worker->sim->memory_is_set)
        agenda_process(agenda, worker_slot(agenda->worker, event->sender))->lead_steps +=
            event->size / BYTES_A_STEP;
    if (UNLIKELY(event->time >= agenda->worker->cut))
        worker_defer(agenda->worker, event);
    else if (event->target == event->sender)
        add(agenda, event);
    else if (agenda->holding)
        hold(agenda, event);
    else
        mail_post_event(&agenda->mail, 0, event);
}

void agenda_start(struct agenda *agenda)
{
    struct worker *worker = agenda->worker;
    for (struct event *event; (event = worker_next(worker));) {
        queue_pop(&worker->queue, event);
        add(agenda, event);
    }
    worker_start_lps(worker, route, agenda);
}

void agenda_run_first(struct agenda *agenda, struct process *process)
{
    struct event *event = heap_pop(&process->events);
    process->clock = stamp_later(process->clock, process->first);
    process->first = stamp_of(heap_first(&process->events));
    process->lead_steps++;
    worker_run(agenda->worker, event, route, agenda);
}

void agenda_sweep(struct agenda *agenda)
{
    struct prn_stamp earliest = prn_never();
    struct prn_stamp held = prn_never();
    size_t kept = 0;
    for (size_t i = 0; i < agenda->busy.count; i++) {
        struct process *process = agenda_process(agenda, agenda->busy.items[i]);
        process->listed = process->events.count || process->held.count;
        if (process->listed)
            agenda->busy.items[kept++] = agenda->busy.items[i];
        earliest = prn_earlier(earliest, process->first);
        if (process->held.count)
            held = prn_earlier(held, stamp_of(heap_first(&process->held)));
    }
    agenda->busy.count = kept;
    agenda->earliest = earliest;
    agenda->earliest_held = held;
}
