/* A model whose LPs share a variable on each node, as those of ROSS share a process's globals. */
#include "sim_runner.h"
#include "unit.h"

#include <string.h>

enum { NODES = 3, LPS = 30 };

/* A hash of each node's events, which depends on their order. */
static uint64_t hashes[NODES];

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    memset(hashes, 0, sizeof hashes);
    prn_declare_lps(sim, LPS, 0);
    prn_declare_external_state(sim);
    prn_declare_time(sim, 1, 2000);
    for (uint32_t lp = 0; lp < LPS; lp++)
        prn_declare_node(sim, lp, lp % NODES % prn_sim_nodes(sim));
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    prn_schedule(lp, (uint32_t)prn_below(lp, LPS), prn_below(lp, 20), NULL, 0);
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    uint64_t *hash = &hashes[event->lp % NODES];
    if (prn_is_speculative(lp))
        prn_keep(lp, hash, sizeof *hash);
    *hash = (*hash + event->time * LPS + event->lp) * 0x9e3779b97f4a7c15;
    start(lp, state);
}

static void reverse(prn_lp *lp, void *state, const struct prn_event *event)
{
    (void)lp;
    (void)state;
    hashes[event->lp % NODES] = *(const uint64_t *)event->kept;
}

static const struct prn_model SHARING = {
    .size = sizeof SHARING, .setup = setup, .start = start, .event = event, .reverse = reverse};

START_TEST(a_node_undoes_its_events_in_the_reverse_of_their_order)
{
    uint64_t expected[NODES];
    struct sim_outcome alone = sim_run(&SHARING, "protocol=sequential seed=%d", _i);
    memcpy(expected, hashes, sizeof hashes);

    struct sim_outcome outcome = sim_run(&SHARING, "fabric=model nodes=%d seed=%d safe-events=%s",
                                         NODES, _i, _i % 2 ? "on" : "off");
    ck_assert(outcome.rolled_back > 100);
    ck_assert_str_eq(outcome.digest, alone.digest);
    ck_assert_mem_eq(hashes, expected, sizeof hashes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_node_undoes_its_events_in_the_reverse_of_their_order, 1, 5);
}
