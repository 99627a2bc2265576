#include "engine/safe/nulls.h"

#include "engine/safe/cycles.h"

static int build(struct wiring *wiring)
{
    if (refuse_cycle_without_lookahead(wiring) || refuse_cycle_without_end(wiring))
        return wiring->sim->error.status;
    return wiring_list_lines(wiring, true, MOST_LPS_ALL_LINKED, "conservative or ctw");
}

int nulls_prepare(prn_sim *sim)
{
    return wiring_prepare(sim, build);
}

void nulls_open(struct nulls *nulls, struct worker *worker, take_function *take, void *context)
{
    const struct wiring *wiring = worker->sim->tables;
    uint32_t end = worker->first_slot + worker->lp_count;
    *nulls = (struct nulls){.first_in = wiring->first_in[worker->first_slot],
                            .first_out = wiring->first_out[worker->first_slot]};
    nulls->inputs = wiring->first_in[end] - nulls->first_in;
    nulls->outputs = wiring->first_out[end] - nulls->first_out;
    nulls->sent = pool_array(&worker->scratch, nulls->outputs, sizeof *nulls->sent);
    agenda_open(&nulls->agenda, worker, take, context);
    nulls->agenda.holding = HOLD_UNTIL_PROMISED;
}

void nulls_simulate(struct nulls *nulls, uint32_t slot)
{
    struct process *process = agenda_process(&nulls->agenda, slot);
    for (unsigned ran = 0; ran < TURN_EVENTS && prn_before(process->first, process->safe); ran++)
        agenda_run_first(&nulls->agenda, process);
    turns_advance(&nulls->turns, slot, process->safe);
}

static void put_on_line(struct nulls *nulls, uint32_t output, struct memo memo, struct event *event)
{
    struct prn_stamp *sent = &nulls->sent[output - nulls->first_out];
    *sent = stamp_later(*sent, memo.stamp);
    memo.subject = nulls->agenda.wiring->outputs[output];
    if (event)
        mail_post(&nulls->agenda.mail, nulls_line(nulls, output).to, memo, event);
    else
        mail_post_control(&nulls->agenda.mail, nulls_line(nulls, output).to, memo);
}

void nulls_send(struct nulls *nulls, uint32_t output, struct prn_stamp stamp)
{
    nulls->agenda.worker->meter.counts.figures[0]++;
    put_on_line(nulls, output, (struct memo){stamp, MEMO_BOUND}, NULL);
}

/* An LP's outputs are in the order of the numbers, not the slots, of their receivers. */
static uint32_t output_to(const struct nulls *nulls, uint32_t slot, uint32_t target)
{
    const struct wiring *wiring = nulls->agenda.wiring;
    if (wiring->complete) {
        uint32_t to = placement_slot(&wiring->sim->placement, target);
        return wiring->first_out[slot] + to - (to > slot);
    }
    const struct links *links = &wiring->sim->links;
    uint32_t sender = placement_lp(&wiring->sim->placement, slot);
    const struct link *first = links->items + links->first[sender];
    return wiring->first_out[slot] + (uint32_t)(links_find(links, sender, target) - first);
}

void nulls_release(struct nulls *nulls, uint32_t slot,
                   void (*sent)(void *context, uint32_t output, struct prn_stamp stamp))
{
    struct process *process = agenda_process(&nulls->agenda, slot);
    const prn_sim *sim = nulls->agenda.wiring->sim;
    prn_time due = sim->links.first
                       ? process->clock.time
                       : simulation_after(sim, process->clock, sim->links.lookahead).time;
    while (process->held.count && process->held.items[0].key <= due)
        heap_push(&nulls->released, &nulls->agenda.worker->scratch, heap_pop(&process->held));

    while (nulls->released.count) {
        struct event *event = heap_pop(&nulls->released);
        struct prn_stamp stamp = event_stamp(event);
        uint32_t output = output_to(nulls, slot, event->target);
        put_on_line(nulls, output, (struct memo){stamp, MEMO_EVENT}, event);
        if (sent)
            sent(nulls->agenda.mail.context, output, stamp);
    }
}
