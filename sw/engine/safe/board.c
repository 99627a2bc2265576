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
    if (event) {
        agenda_deliver(&board->rounds.agenda, event);
        return;
    }
    board->posted[memo.subject] = memo.stamp;
    board->ranked = false;
}

void board_begin(struct board *board, struct worker *worker, struct prn_stamp initial)
{
    uint32_t lps = worker->lp_count ? worker->sim->lps : 0;
    *board = (struct board){.posted = pool_array(&worker->scratch, lps, sizeof *board->posted)};
    for (uint32_t slot = 0; slot < lps; slot++)
        board->posted[slot] = initial;
    agenda_open(&board->rounds.agenda, worker, take, board);
    rounds_begin(&board->rounds);
}

void board_post(struct board *board, uint32_t slot, struct prn_stamp stamp)
{
    struct agenda *agenda = &board->rounds.agenda;
    const struct wiring *wiring = agenda->wiring;
    if (stamp.time == board->posted[slot].time && stamp.depth == board->posted[slot].depth)
        return;
    struct memo memo = {stamp, MEMO_BOUND, slot};
    take(board, memo, NULL);

    for (uint32_t i = wiring->first_reader[slot]; i; i = wiring->readers.items[i].next)
        mail_send(&agenda->mail, wiring->readers.items[i].node, memo, NULL);
    const uint32_t *first = wiring->sim->placement.first;
    for (unsigned node = 0; wiring->complete && node < agenda->worker->nodes; node++) {
        if (node != agenda->worker->id && first[node] < first[node + 1])
            mail_send(&agenda->mail, node, memo, NULL);
    }
}

static void rank(struct board *board, uint32_t lps)
{
    struct prn_stamp best = board->posted[0];
    struct prn_stamp second = prn_never();
    board->leader = 0;
    for (uint32_t slot = 1; slot < lps; slot++) {
        struct prn_stamp stamp = board->posted[slot];
        if (LIKELY(!prn_before(stamp, second)))
            continue;
        second = stamp_later(stamp, best);
        if (prn_before(stamp, best)) {
            best = stamp;
            board->leader = slot;
        }
    }
    board->runner_up = second;
    board->ranked = true;
}

struct prn_stamp board_bound(struct board *board, uint32_t slot)
{
    const struct wiring *wiring = board->rounds.agenda.wiring;
    if (wiring->complete) {
        if (!board->ranked)
            rank(board, wiring->sim->lps);
        return simulation_after(
            wiring->sim, slot == board->leader ? board->runner_up : board->posted[board->leader],
            wiring->sim->links.lookahead);
    }
    struct prn_stamp bound = prn_never();
    for (uint32_t i = wiring->first_in[slot]; i < wiring->first_in[slot + 1]; i++) {
        struct link line = wiring->lines[i];
        bound = prn_earlier(bound, stamp_after(board->posted[line.from], line.lookahead));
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
