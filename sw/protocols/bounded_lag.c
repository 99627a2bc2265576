/* Lubachevsky's bounded lag (Ayani and Rajaei, 5.3). No window passes the floor plus the lag. So an
 * LP needs to look only at its incoming sphere: the LPs that are nearer to it than the lag. */
#include "engine/safe/distances.h"
#include "engine/safe/windows.h"
#include "protocols/table.h"

enum { LINKS_IN_A_LAG = 4 };

/* With no lookahead, a sphere holds every LP upstream whatever the lag, so any lag will do. */
static prn_time default_lag(const prn_sim *sim)
{
    double sum = 0;
    double count = 0;
    for (size_t i = 0; i < sim->links.count; i++) {
        if (sim->links.items[i].from != sim->links.items[i].to) {
            sum += (double)sim->links.items[i].lookahead;
            count++;
        }
    }
    double lag = LINKS_IN_A_LAG *
                 (count > 0 ? sum / count : simulation_length(sim, 0, sim->links.lookahead));
    prn_time delay = simulation_delay(sim, lag);
    return delay ? delay : simulation_delay(sim, (double)sim->ticks_per_unit);
}

static int list_spheres(struct wiring *wiring)
{
    wiring->period = default_lag(wiring->sim);
    int status = wiring_set_period(wiring, "lag");
    return status ? status : distances_list(wiring, wiring->period);
}

static int prepare(prn_sim *sim)
{
    return wiring_prepare(sim, list_spheres);
}

static int run(struct worker *worker)
{
    struct postings postings;
    postings_begin(&postings, worker, prn_never());
    prn_time lag = postings.rounds.agenda.wiring->period;
    while (windows_nominate(&postings)) {
        windows_adjust(&postings, simulation_after(worker->sim, postings.rounds.floor, lag));
        rounds_simulate(&postings.rounds, UINT32_MAX);
    }
    return windows_end(&postings.rounds);
}

static const struct prn_option OPTIONS[] = {
    {"lag", "T", "auto", "bounded-lag: how far a window may reach past the earliest event"},
    {0},
};

static void check_options(const struct options *options)
{
    protocol_time_option(options, "lag");
}

const struct protocol bounded_lag_protocol = {
    .choice = {"bounded-lag", "time windows under one ceiling: the earliest event plus --lag"},
    .figures = WINDOW_FIGURES,
    .options = OPTIONS,
    .check_options = check_options,
    .prepare = prepare,
    .run = run,
    .conclude = windows_conclude,
};
