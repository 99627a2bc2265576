#include "engine/safe/board.h"

static int list_readers(struct wiring *wiring)
{
    wiring_list_links(wiring, false);
    for (uint32_t line = 0; line < wiring->first_in[wiring->sim->lps]; line++)
        wiring_add_reader(wiring, wiring->lines[line].from, wiring->lines[line].to);
    return PRN_OK;
}

int board_prepare(prn_sim *sim)
{
    return wiring_prepare(sim, list_readers);
}

static void take(void *context, struct memo memo, struct event *event)
{
    struct board *board = context;
    struct agenda *agenda = &board->rounds.agenda;
    if (event) {
        agenda_deliver(agenda, event);
    } else if (!agenda->wiring->complete) {
        stamp_map_set(&board->heard, &agenda->worker->scratch, memo.subject, memo.stamp);
    } else {
        struct podium *podium =
            &board->podiums[placement_node(&agenda->worker->sim->placement, memo.subject)];
        *(memo.kind == MEMO_BOUND ? &podium->first : &podium->second) = memo.stamp;
        podium->leader = memo.subject;
        board->ranked = false;
    }
}

static void enter(struct podium *podium, uint32_t slot, struct prn_stamp stamp)
{
    if (LIKELY(!prn_before(stamp, podium->second)))
        return;
    podium->second = stamp_later(stamp, podium->first);
    if (prn_before(stamp, podium->first)) {
        podium->first = stamp;
        podium->leader = slot;
    }
}

/* Where all LPs are linked, a node tells the others only of its two earliest stamps. */
static void announce_podium(void *context)
{
    struct board *board = context;
    struct agenda *agenda = &board->rounds.agenda;
    const struct worker *worker = agenda->worker;
    if (!board->changed)
        return;
    struct podium own = {prn_never(), prn_never(), worker->first_slot};
    for (uint32_t i = 0; i < worker->lp_count; i++)
        enter(&own, worker->first_slot + i, board->posted[i]);
    board->podiums[worker->id] = own;
    board->changed = board->ranked = false;

    const uint32_t *first = worker->sim->placement.first;
    for (unsigned node = 0; node < worker->nodes; node++) {
        if (node == worker->id || first[node] == first[node + 1])
            continue;
        mail_send(&agenda->mail, node, (struct memo){own.first, MEMO_BOUND, own.leader}, NULL);
        if (worker->lp_count > 1)
            mail_send(&agenda->mail, node, (struct memo){own.second, MEMO_RUNNER_UP, own.leader},
                      NULL);
    }
}

void board_begin(struct board *board, struct worker *worker, struct prn_stamp initial)
{
    const uint32_t *first = worker->sim->placement.first;
    *board = (struct board){
        .posted = pool_array(&worker->scratch, worker->lp_count, sizeof *board->posted),
        .heard = {.unset = initial},
        .podiums = pool_array(&worker->scratch, worker->nodes, sizeof *board->podiums)};
    for (uint32_t i = 0; i < worker->lp_count; i++)
        board->posted[i] = initial;
    for (unsigned node = 0; node < worker->nodes; node++) {
        uint32_t lps = first[node + 1] - first[node];
        board->podiums[node] = (struct podium){lps > 0 ? initial : prn_never(),
                                               lps > 1 ? initial : prn_never(), first[node]};
    }
    agenda_open(&board->rounds.agenda, worker, take, board);
    board->rounds.announce = board->rounds.agenda.wiring->complete ? announce_podium : NULL;
    rounds_begin(&board->rounds);
}

void board_post(struct board *board, uint32_t slot, struct prn_stamp stamp)
{
    struct agenda *agenda = &board->rounds.agenda;
    const struct wiring *wiring = agenda->wiring;
    struct prn_stamp *posted = &board->posted[slot - agenda->worker->first_slot];
    if (stamp.time == posted->time && stamp.depth == posted->depth)
        return;
    *posted = stamp;
    board->changed = true;
    for (uint32_t i = wiring->first_reader[slot]; i; i = wiring->readers.items[i].next)
        mail_send(&agenda->mail, wiring->readers.items[i].node,
                  (struct memo){stamp, MEMO_BOUND, slot}, NULL);
}

static void rank(struct board *board)
{
    board->overall = (struct podium){prn_never(), prn_never()};
    for (unsigned node = 0; node < board->rounds.agenda.worker->nodes; node++) {
        const struct podium *podium = &board->podiums[node];
        enter(&board->overall, podium->leader, podium->first);
        enter(&board->overall, podium->leader, podium->second);
    }
    board->ranked = true;
}

struct prn_stamp board_bound(struct board *board, uint32_t slot)
{
    const struct wiring *wiring = board->rounds.agenda.wiring;
    if (wiring->complete) {
        if (!board->ranked)
            rank(board);
        return simulation_after(wiring->sim,
                                slot == board->overall.leader ? board->overall.second
                                                              : board->overall.first,
                                wiring->sim->links.lookahead);
    }
    struct prn_stamp bound = prn_never();
    for (uint32_t i = wiring->first_in[slot]; i < wiring->first_in[slot + 1]; i++) {
        struct link line = wiring->lines[i];
        bound = prn_earlier(bound, stamp_after(board_read(board, line.from), line.lookahead));
    }
    return bound;
}

void board_raise_safe_time(struct board *board, uint32_t slot)
{
    struct process *process = agenda_process(&board->rounds.agenda, slot);
    struct prn_stamp safe =
        stamp_later(board_bound(board, slot), rounds_safe_for_all(&board->rounds));
    process->safe = stamp_later(process->safe, safe);
}

void board_raise_safe_times(struct board *board)
{
    const struct worker *worker = board->rounds.agenda.worker;
    for (uint32_t slot = worker->first_slot; worker_has_slot(worker, slot); slot++)
        board_raise_safe_time(board, slot);
}

void board_post_horizons(struct board *board)
{
    const struct agenda *agenda = &board->rounds.agenda;
    for (uint32_t slot = agenda->worker->first_slot; worker_has_slot(agenda->worker, slot); slot++)
        board_post(board, slot, process_horizon(agenda_process(agenda, slot)));
}
