/* Ayani's three-phase algorithm (Ayani and Rajaei, Figure 1). Each LP nominates its first event,
 * and runs that one alone if no other nominee can affect it. */
#include "engine/safe/distances.h"
#include "engine/safe/windows.h"
#include "protocols/table.h"

static int run(struct worker *worker)
{
    struct board board;
    board_begin(&board, worker, prn_never());
    while (windows_nominate(&board)) {
        windows_adjust(&board, prn_never());
        rounds_simulate(&board.rounds, 1);
    }
    return windows_end(&board.rounds);
}

const struct protocol three_phase_protocol = {
    .choice = {"three-phase", "in each round, every LP's first event if no other can affect it"},
    .figures = WINDOW_FIGURES,
    .prepare = distances_prepare,
    .run = run,
    .conclude = windows_conclude,
};
