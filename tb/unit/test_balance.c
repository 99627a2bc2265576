/* The balancer's decisions, on made-up measurements, so that no test depends on a clock. */
#include "engine/balance/folding.h"
#include "engine/balance/plan.h"
#include "support/random.h"
#include "unit.h"

#include <math.h>

enum { LPS = 16384, SAMPLES = 4096, HOT = 1024, REACH = 16 };

static struct plan_sample samples[SAMPLES];
static uint16_t node_of[LPS];
static const uint32_t FIRST[] = {0, LPS / 2, LPS};
static const struct plan_input INPUT = {samples, SAMPLES, LPS, FIRST, 64, 2, 2};

/* Events fall on `width` LPs, which lie `drift` further on in each window. Senders are near. */
static void sample_hot_spot(uint32_t width, uint32_t drift)
{
    uint64_t random = 1;
    for (uint32_t i = 0; i < SAMPLES; i++) {
        uint32_t window = i * PLAN_WINDOWS / SAMPLES;
        uint32_t target = window * drift + random_next(&random) % width;
        uint32_t sender = (target + random_next(&random) % REACH) % LPS;
        samples[i] = (struct plan_sample){target, sender, window, 100, 10};
    }
    for (uint32_t lp = 0; lp < LPS; lp++)
        node_of[lp] = lp >= LPS / 2;
}

static double share_on_node_1(uint32_t first, uint32_t count)
{
    double sum = 0;
    for (uint32_t lp = first; lp < first + count; lp++)
        sum += node_of[lp];
    return sum / count;
}

static unsigned borders(uint32_t count)
{
    unsigned found = 0;
    for (uint32_t lp = 1; lp < count; lp++)
        found += node_of[lp] != node_of[lp - 1];
    return found;
}

START_TEST(an_even_load_stays_where_it_is)
{
    sample_hot_spot(LPS, 0);
    ck_assert(plan_imbalance(&INPUT, node_of) < 0.05);
    ck_assert(!plan_improve(&INPUT, 0.06, node_of));
}
END_TEST

START_TEST(a_hot_spot_that_stands_still_is_cut_in_two)
{
    sample_hot_spot(HOT, 0);
    ck_assert(plan_imbalance(&INPUT, node_of) > 0.9);
    ck_assert(plan_improve(&INPUT, 0.06, node_of));
    ck_assert(fabs(share_on_node_1(0, HOT) - 0.5) < 0.05);
    ck_assert_uint_eq(borders(HOT), 1);
}
END_TEST

START_TEST(one_that_drifts_stays_divided_where_it_has_not_yet_been)
{
    sample_hot_spot(HOT, HOT / 3);
    ck_assert(plan_improve(&INPUT, 0.06, node_of));
    for (uint32_t first = 0; first + HOT <= LPS; first += HOT / 3)
        ck_assert(fabs(share_on_node_1(first, HOT) - 0.5) < 0.1);
    ck_assert_uint_lt(borders(HOT), HOT / REACH / 4);
}
END_TEST

START_TEST(two_heavy_lps_are_parted)
{
    sample_hot_spot(LPS, 0);
    for (uint32_t i = 0; i < SAMPLES; i += 8) {
        samples[i].target = samples[i].sender = i / 8 % 2 ? 100 : 102;
        samples[i].ns = 5000;
    }
    ck_assert(plan_improve(&INPUT, 0.06, node_of));
    ck_assert_uint_ne(node_of[100], node_of[102]);
}
END_TEST

/* A second of a run on `active` threads at the speeds given, as a share of the best speed. */
static double run_second(struct folding *folding, double (*speed)(unsigned active), double best)
{
    enum { STRETCH_NS = 2000000, MOVE_NS = 200000, SECOND_NS = 1000000000 };
    double events = 0;
    double ns = 0;
    while (ns < SECOND_NS) {
        unsigned active = folding->active;
        double done = STRETCH_NS * speed(active) / 100;
        folding_update(folding, (struct throughput){STRETCH_NS, done, done, 100 * done}, MOVE_NS);
        events += done;
        ns += STRETCH_NS + (folding->active != active ? MOVE_NS : 0);
    }
    return events * 100 / ns / best;
}

static double never_pays(unsigned active)
{
    return active == 1 ? 1 : 0.3;
}

static double always_pays(unsigned active)
{
    return pow(active, 0.8);
}

static double pays_up_to_four(unsigned active)
{
    return active <= 4 ? always_pays(active) : 8.0 / active;
}

START_TEST(threads_fold_while_they_do_not_pay_and_spread_when_they_do)
{
    struct folding folding;
    unsigned nodes = 2U << _i;
    folding_open(&folding, nodes);
    ck_assert_double_gt(run_second(&folding, never_pays, 1), 0.93);
    run_second(&folding, always_pays, always_pays(nodes));
    ck_assert_uint_eq(folding.settled, nodes);
    ck_assert_double_gt(run_second(&folding, always_pays, always_pays(nodes)), 0.96);
    run_second(&folding, pays_up_to_four, 1);
    run_second(&folding, pays_up_to_four, 1);
    ck_assert_uint_eq(folding.settled, nodes < 4 ? nodes : 4);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_even_load_stays_where_it_is);
    tcase_add_test(tests, a_hot_spot_that_stands_still_is_cut_in_two);
    tcase_add_test(tests, one_that_drifts_stays_divided_where_it_has_not_yet_been);
    tcase_add_test(tests, two_heavy_lps_are_parted);
    tcase_add_loop_test(tests, threads_fold_while_they_do_not_pay_and_spread_when_they_do, 0, 4);
}
