/* Conservative time windows (Ayani and Rajaei, Figure 3). Each LP nominates a window from its first
 * event to the end of the run. The window is cut where any LP's first event could reach it, and all
 * that is left in it runs. No ceiling is common to the windows. */
#include "engine/safe/distances.h"
#include "engine/safe/windows.h"
#include "protocols/table.h"

static int run(struct worker *worker)
{
    struct postings postings;
    postings_begin(&postings, worker, prn_never());
    while (windows_nominate(&postings)) {
        windows_adjust(&postings, prn_never());
        rounds_simulate(&postings.rounds, UINT32_MAX);
    }
    return windows_end(&postings.rounds);
}

const struct protocol ctw_protocol = {
    .choice = {"ctw", "a time window for each LP, from the distances between all LPs"},
    .figures = WINDOW_FIGURES,
    .prepare = distances_prepare,
    .run = run,
    .conclude = windows_conclude,
};
