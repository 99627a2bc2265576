/* Timers, priorities, declared states and nodes, and how a run ends, in cases worked out by hand.
 */
#include "sim_runner.h"
#include "support/array.h"
#include "unit.h"

#include <string.h>

enum { TALLY_STORY, MANY = 5000 };

/* What the model does in the case at hand. Every event appends its digit to LP 0's story. */
static void (*declare)(prn_sim *sim);
static void (*begin)(prn_lp *lp, prn_timer *timers);
static void (*react)(prn_lp *lp, prn_timer *timers, unsigned char digit);

struct state {
    uint64_t story;
    prn_timer timers[MANY];
};

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    prn_declare_lps(sim, 3, 0);
    prn_declare_state(sim, 0, 1, sizeof(struct state));
    prn_declare_time(sim, 1, 100);
    if (declare)
        declare(sim);
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    if (prn_self(lp) == 0)
        begin(lp, ((struct state *)state)->timers);
}

static void event(prn_lp *lp, void *memory, const struct prn_event *event)
{
    struct state *state = memory;
    unsigned char digit = *(const unsigned char *)event->payload;
    ck_assert_ptr_eq(prn_state(lp), memory);
    state->story = 10 * state->story + digit;
    if (react)
        react(lp, state->timers, digit);
}

static void finish(prn_lp *lp, const void *state)
{
    if (prn_self(lp) == 0)
        prn_tally(lp, TALLY_STORY, ((const struct state *)state)->story);
}

static const struct prn_model MODEL = {
    .size = sizeof MODEL, .setup = setup, .start = start, .event = event, .finish = finish};

static const char *const HOW[] = {"protocol=sequential",
                                  "protocol=timewarp nodes=2 safe-events=off",
                                  "protocol=sls nodes=3", "protocol=conservative balance=random"};

static prn_timer set(prn_lp *lp, prn_time delay, unsigned char digit)
{
    return prn_set_timer(lp, delay, &digit, 1);
}

static void send(prn_lp *lp, prn_time delay, unsigned char digit)
{
    prn_schedule(lp, 0, delay, &digit, 1);
}

static void set_three(prn_lp *lp, prn_timer *timers)
{
    for (unsigned char i = 1; i <= 3; i++)
        timers[i] = set(lp, i == 3 ? 90 : 10, i);
}

static void cancel_the_others(prn_lp *lp, prn_timer *timers, unsigned char digit)
{
    ck_assert_uint_eq(digit, 1);
    ck_assert(!prn_cancel(lp, timers[0]) && !prn_cancel(lp, timers[1]));
    ck_assert(prn_cancel(lp, timers[2]) && !prn_cancel(lp, timers[2]));
    ck_assert(prn_cancel(lp, timers[3]));
}

static void send_one(prn_lp *lp, prn_timer *timers)
{
    (void)timers;
    send(lp, 10, 1);
}

START_TEST(a_cancelled_timer_leaves_no_trace)
{
    begin = set_three;
    react = cancel_the_others;
    struct sim_outcome outcome = sim_run(&MODEL, "%s", HOW[_i]);
    ck_assert(outcome.committed == 1 && outcome.last_event_time == 10);
    ck_assert_str_eq(outcome.end_reason, "drained");
    begin = send_one;
    react = NULL;
    ck_assert_str_eq(outcome.digest, sim_run(&MODEL, "%s", HOW[_i]).digest);
}
END_TEST

static void set_many_and_keep_one(prn_lp *lp, prn_timer *timers)
{
    for (size_t i = 0; i < MANY; i++)
        timers[i] = set(lp, i % 7 ? 5 + i % 200 : PRN_FOREVER, i == 1 ? 7 : 9);
    for (size_t i = 0; i < MANY; i++) {
        size_t scattered = i * 1237 % MANY;
        ck_assert(scattered == 1 || prn_cancel(lp, timers[scattered]));
    }
}

START_TEST(thousands_of_timers_are_cancelled_in_any_order)
{
    begin = set_many_and_keep_one;
    struct sim_outcome outcome = sim_run(&MODEL, "%s", HOW[_i]);
    ck_assert_uint_eq(outcome.totals[TALLY_STORY], 7);
    ck_assert_str_eq(outcome.end_reason, "drained");
}
END_TEST

static void send_ranked(prn_lp *lp, prn_timer *timers)
{
    (void)timers;
    send(lp, 5, 3);
    prn_prioritise(lp, INT32_MAX);
    send(lp, 5, 5);
    send(lp, 4, 1);
    prn_prioritise(lp, INT32_MIN);
    set(lp, 5, 2);
    prn_prioritise(lp, 0);
    send(lp, 5, 4);
}

static void follow_at_once(prn_lp *lp, prn_timer *timers, unsigned char digit)
{
    (void)timers;
    prn_prioritise(lp, INT32_MIN);
    if (digit == 2)
        send(lp, 0, 6);
}

START_TEST(a_priority_orders_events_of_one_time_and_depth)
{
    begin = send_ranked;
    react = follow_at_once;
    ck_assert_uint_eq(sim_run(&MODEL, "%s", HOW[_i]).totals[TALLY_STORY], 123456);
}
END_TEST

static prn_time far_delay;
static bool is_timer;

static void send_far(prn_lp *lp, prn_timer *timers, unsigned char digit)
{
    (void)timers;
    if (is_timer)
        set(lp, far_delay, digit);
    else
        send(lp, far_delay, digit);
}

START_TEST(a_run_is_drained_unless_an_event_is_due_after_its_end)
{
    begin = send_one;
    react = send_far;
    for (int timer = 0; timer < 2; timer++) {
        is_timer = timer;
        far_delay = 90;
        ck_assert_str_eq(sim_run(&MODEL, "%s", HOW[_i]).end_reason, "end");
        far_delay = PRN_FOREVER;
        ck_assert_str_eq(sim_run(&MODEL, "%s", HOW[_i]).end_reason, "drained");
    }
}
END_TEST

START_TEST(a_negative_delay_or_a_nan_is_named)
{
    static const struct {
        prn_time delay;
        const char *told;
    } CASES[] = {
        {-(prn_time)5, "LP 0 at time 10: it scheduled an event with a negative delay, of -5"},
        {-(prn_time)50, "a negative delay, of -50"},
        {(prn_time)1 << 63, "NaN"}};
    begin = send_one;
    react = send_far;
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        is_timer = i % 2;
        far_delay = CASES[i / 2].delay;
        struct sim_outcome outcome = sim_try(&MODEL, "%s", HOW[_i]);
        ck_assert_int_eq(outcome.status, PRN_FAILED);
        ck_assert_ptr_nonnull(strstr(outcome.error, CASES[i / 2].told));
    }
}
END_TEST

static int mistake;

static void declare_wrongly(prn_sim *sim)
{
    if (mistake == 0) {
        prn_declare_state(sim, 2, UINT32_MAX, 8);
    } else if (mistake == 1) {
        prn_declare_node(sim, 0, prn_sim_nodes(sim));
    } else if (mistake == 2) {
        prn_is_local(sim, 0);
        prn_declare_partition(sim, "round-robin");
    } else {
        prn_declare_external_state(sim);
    }
}

START_TEST(a_wrong_declaration_is_refused)
{
    static const char *const TOLD[] = {"3 LPs are declared", "the last node is 1",
                                       "after prn_is_local()", "no reverse handler"};
    mistake = _i;
    declare = declare_wrongly;
    struct sim_outcome outcome = sim_try(&MODEL, "nodes=2");
    ck_assert_int_eq(outcome.status, PRN_INVALID);
    ck_assert_ptr_nonnull(strstr(outcome.error, TOLD[_i]));
}
END_TEST

static void place_first_lp(prn_sim *sim)
{
    prn_declare_node(sim, 0, 1);
}

START_TEST(a_model_that_places_an_lp_is_never_moved)
{
    begin = send_ranked;
    ck_assert(sim_run(&MODEL, "nodes=3 balance=random").moves > 0);
    declare = place_first_lp;
    ck_assert(sim_run(&MODEL, "nodes=3 balance=random").moves == 0);
}
END_TEST

static void forget_the_case(void)
{
    declare = NULL;
    react = NULL;
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, forget_the_case, NULL);
    tcase_add_loop_test(tests, a_cancelled_timer_leaves_no_trace, 0, COUNT_OF(HOW));
    tcase_add_loop_test(tests, thousands_of_timers_are_cancelled_in_any_order, 0, COUNT_OF(HOW));
    tcase_add_loop_test(tests, a_priority_orders_events_of_one_time_and_depth, 0, COUNT_OF(HOW));
    tcase_add_loop_test(tests, a_run_is_drained_unless_an_event_is_due_after_its_end, 0,
                        COUNT_OF(HOW));
    tcase_add_loop_test(tests, a_negative_delay_or_a_nan_is_named, 0, COUNT_OF(HOW));
    tcase_add_loop_test(tests, a_wrong_declaration_is_refused, 0, 4);
    tcase_add_test(tests, a_model_that_places_an_lp_is_never_moved);
}
