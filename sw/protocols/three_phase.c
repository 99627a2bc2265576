/* Ayani's three-phase algorithm (Ayani and Rajaei, Figure 1). Each LP nominates its first event,
 * and runs that one alone if no other nominee can affect it. */
#include "engine/safe/distances.h"
#include "engine/safe/windows.h"
#include "protocols/table.h"

static int run(struct worker *worker)
{
    struct postings postings;
    postings_begin(&postings, worker, prn_never());
    while (windows_nominate(&postings)) {
        windows_adjust(&postings, prn_never());
        rounds_simulate(&postings.rounds, 1);
    }
    return windows_end(&postings.rounds);
}

const struct protocol three_phase_protocol = {
    .choice = {"three-phase", "in each round, every LP's first event if no other can affect it"},
    .figures = WINDOW_FIGURES,
    .prepare = distances_prepare,
    .run = run,
    .conclude = windows_conclude,
};
