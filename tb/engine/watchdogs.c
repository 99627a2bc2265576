/* A token goes round a ring. Whoever passes it on sets a distant timer, and the token's return
 * cancels that. Times are ticks or doubles. */
#include <math.h>
#include <prn/sim.h>

enum { LPS = 4, TICKS = 1000, PATIENCE = 5000 };

struct watchdogs {
    uint64_t rounds;
    bool doubles;
    unsigned passes;
};

struct station {
    uint64_t passes;
    prn_timer watchdog;
};

static const struct prn_option OPTIONS[] = {
    {"rounds", "N", "5", "that the token makes"},
    {"doubles", "N", "0", "1 counts time in doubles, and has no statistic"},
    {0},
};

static prn_time ticks(const struct watchdogs *model, double units)
{
    return model->doubles ? prn_time_of_real(units) : (prn_time)(units * TICKS);
}

static int setup(prn_sim *sim, void *shared)
{
    struct watchdogs *model = shared;
    model->rounds = prn_integer(sim, "rounds", 1, UINT64_MAX);
    model->doubles = prn_integer(sim, "doubles", 0, 1);
    prn_declare_lps(sim, LPS, sizeof(struct station));
    if (model->doubles) {
        prn_declare_real_time(sim, INFINITY);
    } else {
        prn_declare_time(sim, TICKS, INFINITY);
        model->passes = prn_declare_statistic(sim, "passes", PRN_LEVEL);
    }
    prn_declare_lookahead(sim, ticks(model, 1));
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    if (prn_self(lp) == 0)
        prn_schedule(lp, 0, 0, NULL, 0);
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    const struct watchdogs *model = prn_shared(lp);
    struct station *station = state;
    prn_cancel(lp, station->watchdog);
    if (!model->doubles)
        prn_observe(lp, model->passes, (double)station->passes);
    if (station->passes++ == model->rounds)
        return;
    prn_schedule(lp, (event->lp + 1) % LPS, ticks(model, 1 + prn_uniform(lp)), NULL, 0);
    if (station->passes < model->rounds)
        station->watchdog = prn_set_timer(lp, ticks(model, PATIENCE), NULL, 0);
}

int main(int argc, char **argv)
{
    static const struct prn_model WATCHDOGS = {
        .size = sizeof WATCHDOGS,
        .name = "watchdogs",
        .options = OPTIONS,
        .shared_size = sizeof(struct watchdogs),
        .setup = setup,
        .start = start,
        .event = event,
    };
    return prn_main(&WATCHDOGS, argc, argv);
}
