/* Conservative time windows from immediate successors only (Ayani and Rajaei, Figures 6 and 7).
 * Each LP's first event cuts the windows of its successors. Where it could cause an event before a
 * successor's first, that event's effect is passed on in the same way.
 *
 * The figure recurses. Here the earliest effect goes first, so a node seldom visits an LP twice. */
#include "engine/safe/frontier.h"
#include "engine/safe/stamp_map.h"
#include "engine/safe/windows.h"
#include "protocols/table.h"

struct ctw {
    struct rounds rounds;
    struct prn_stamp *ends; /* of this node's LPs */
    struct stamp_map sent;  /* the least end that was sent to each LP of another node */
    ARRAY(uint32_t) cut;    /* the LPs whose end is not never */
    struct heap effects;
};

static struct prn_stamp end_of(const struct ctw *ctw, uint32_t slot)
{
    const struct worker *worker = ctw->rounds.agenda.worker;
    return worker_has_slot(worker, slot) ? ctw->ends[slot - worker->first_slot]
                                         : stamp_map_get(&ctw->sent, slot);
}

static void set_end(struct ctw *ctw, uint32_t slot, struct prn_stamp end)
{
    struct worker *worker = ctw->rounds.agenda.worker;
    if (worker_has_slot(worker, slot))
        ctw->ends[slot - worker->first_slot] = end;
    else
        stamp_map_set(&ctw->sent, &worker->scratch, slot, end);
}

static bool cut_window(struct ctw *ctw, uint32_t slot, struct prn_stamp end)
{
    struct prn_stamp before = end_of(ctw, slot);
    if (!prn_before(end, before))
        return false;
    if (stamp_is_never(before))
        POOL_APPEND(&ctw->rounds.agenda.worker->scratch, &ctw->cut) = slot;
    set_end(ctw, slot, end);
    return true;
}

/* It is the successor whose window is emptied. Figure 7 has `cand[i]` there, for `cand[j]`. */
static void take(void *context, struct memo memo, struct event *event)
{
    struct ctw *ctw = context;
    struct agenda *agenda = &ctw->rounds.agenda;
    if (event)
        agenda_deliver(agenda, event);
    else if (cut_window(ctw, memo.subject, memo.stamp) &&
             prn_before(memo.stamp, agenda_process(agenda, memo.subject)->first))
        frontier_push(&ctw->effects, &agenda->worker->scratch, memo.subject, memo.stamp);
}

static void control_event(struct ctw *ctw, uint32_t slot, struct prn_stamp stamp)
{
    struct agenda *agenda = &ctw->rounds.agenda;
    const struct wiring *wiring = agenda->wiring;
    for (uint32_t i = wiring->first_out[slot]; i < wiring->first_out[slot + 1]; i++) {
        struct link line = wiring->lines[wiring->outputs[i]];
        struct memo effect = {simulation_after(wiring->sim, stamp, line.lookahead), MEMO_BOUND,
                              line.to};
        if (worker_has_slot(agenda->worker, line.to))
            take(ctw, effect, NULL);
        else if (cut_window(ctw, line.to, effect.stamp))
            mail_post(&agenda->mail, line.to, effect, NULL);
    }
}

static void pass_on_effects(void *context)
{
    struct ctw *ctw = context;
    uint32_t slot;
    struct prn_stamp stamp;
    while (frontier_pop(&ctw->effects, &ctw->rounds.agenda.worker->scratch, &slot, &stamp)) {
        if (!prn_before(end_of(ctw, slot), stamp))
            control_event(ctw, slot, stamp);
    }
}

static bool adjust(struct ctw *ctw)
{
    const struct agenda *agenda = &ctw->rounds.agenda;
    const uint32_t *busy = agenda->busy.items;
    for (size_t i = 0; i < agenda->busy.count; i++)
        control_event(ctw, busy[i], agenda_process(agenda, busy[i])->first);
    if (!rounds_barrier(&ctw->rounds, pass_on_effects))
        return false;
    for (size_t i = 0; i < agenda->busy.count; i++)
        agenda_process(agenda, busy[i])->safe = end_of(ctw, busy[i]);
    while (ctw->cut.count)
        set_end(ctw, ctw->cut.items[--ctw->cut.count], prn_never());
    return true;
}

static int run(struct worker *worker)
{
    /* Where all LPs are linked, all are immediate successors. */
    if (!worker->sim->links.first)
        return ctw_protocol.run(worker);

    struct ctw ctw = {.ends = pool_array(&worker->scratch, worker->lp_count, sizeof *ctw.ends),
                      .sent = {.unset = prn_never()}};
    for (uint32_t i = 0; i < worker->lp_count; i++)
        ctw.ends[i] = prn_never();
    agenda_open(&ctw.rounds.agenda, worker, take, &ctw);
    rounds_begin(&ctw.rounds);
    while (rounds_next(&ctw.rounds, NULL) && adjust(&ctw))
        rounds_simulate(&ctw.rounds, UINT32_MAX);
    return windows_end(&ctw.rounds);
}

static int list_links(struct wiring *wiring)
{
    wiring_list_links(wiring, false);
    return PRN_OK;
}

static int prepare(prn_sim *sim)
{
    return wiring_prepare(sim, list_links);
}

const struct protocol ctw_local_protocol = {
    .choice = {"ctw-local", "the windows of ctw, found along the links with no table of distances"},
    .figures = WINDOW_FIGURES,
    .prepare = prepare,
    .run = run,
    .conclude = windows_conclude,
};
