/* How long is the queue at a bank? docs/tutorial.md builds this model step by step. */
#include <prn/sim.h>

enum { TICKS = 60000, WALK = 2 * TICKS }; /* a tick is a millisecond, and a unit is a minute */
enum { STREET = 0 };                      /* the LPs after it are the branches */
enum message { ENTER, LEAVE };

struct bank {
    uint32_t branches, tellers;
    double arrivals; /* in a minute, at each branch */
    unsigned queue;  /* a statistic */
};

struct branch {
    uint32_t customers; /* waiting or being served */
};

static const struct prn_option OPTIONS[] = {
    {"branches", "N", "4", "branches of the bank"},
    {"tellers", "N", "2", "tellers in each branch; a customer takes one minute on average"},
    {"arrivals", "RATE", "1.5", "customers in a minute, at each branch"},
    {0},
};

static int setup(prn_sim *sim, void *shared)
{
    struct bank *bank = shared;
    bank->branches = (uint32_t)prn_integer(sim, "branches", 1, 10000);
    bank->tellers = (uint32_t)prn_integer(sim, "tellers", 1, 100);
    bank->arrivals = prn_real(sim, "arrivals", 0.001, 100);
    bank->queue = prn_declare_statistic(sim, "queue", PRN_LEVEL);

    prn_declare_lps(sim, 1 + bank->branches, sizeof(struct branch));
    prn_declare_time(sim, TICKS, 5000);
    prn_declare_warm_up(sim, 200 * (prn_time)TICKS);
    prn_declare_lookahead(sim, WALK);
    return prn_sim_status(sim);
}

static void post(prn_lp *lp, uint32_t to, double delay, enum message message)
{
    prn_schedule(lp, to, (prn_time)delay, &message, sizeof message);
}

static void await_customer(prn_lp *lp, const struct bank *bank)
{
    post(lp, STREET, prn_exponential(lp, TICKS / (bank->arrivals * bank->branches)), ENTER);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    const struct bank *bank = prn_shared(lp);
    if (prn_self(lp) == STREET)
        await_customer(lp, bank);
    else
        prn_observe(lp, bank->queue, 0);
}

static void at_branch(prn_lp *lp, struct branch *branch, enum message message)
{
    const struct bank *bank = prn_shared(lp);
    bool service_begins = message == ENTER ? ++branch->customers <= bank->tellers
                                           : --branch->customers >= bank->tellers;
    if (service_begins)
        post(lp, prn_self(lp), prn_exponential(lp, TICKS), LEAVE);
    uint32_t waiting = branch->customers > bank->tellers ? branch->customers - bank->tellers : 0;
    prn_observe(lp, bank->queue, waiting);
}

static void handle(prn_lp *lp, void *state, const struct prn_event *event)
{
    const struct bank *bank = prn_shared(lp);
    if (event->lp == STREET) {
        post(lp, 1 + (uint32_t)prn_below(lp, bank->branches), WALK, ENTER);
        await_customer(lp, bank);
    } else {
        at_branch(lp, state, *(const enum message *)event->payload);
    }
}

static const struct prn_model BANK = {
    .size = sizeof BANK,
    .name = "bank",
    .summary = "queues at the branches of a bank; time is in minutes",
    .options = OPTIONS,
    .shared_size = sizeof(struct bank),
    .setup = setup,
    .start = start,
    .event = handle,
};

int main(int argc, char **argv)
{
    return prn_main(&BANK, argc, argv);
}
