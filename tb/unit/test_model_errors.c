/* What a model can do wrong, and what it is told. */
#include "sim_runner.h"
#include "support/array.h"
#include "unit.h"

#include <math.h>
#include <string.h>

enum fault {
    UNDECLARED_LINK,
    SHORT_DELAY,
    NO_SUCH_LP,
    HUGE_PAYLOAD,
    ENDLESS_CHAIN,
    PAST_THE_WIDTH,
    OUTPUT_IN_EVENT,
    SEND_IN_COMMIT,
    FOREIGN_RELEASE,
    RAISED,
    FAULTS,
    ONLY_WHEN_EARLY = FAULTS,
    BEYOND_THE_END,
    OVERFLOWING,
    NEVER,
};

static const char *const TOLD[FAULTS] = {
    [UNDECLARED_LINK] = "LP 1 (second) at time 1.5: it sent to LP 0 over a link that the model did",
    [SHORT_DELAY] = "to LP 2 with a delay of 0.4, under that link's lookahead of 0.5",
    [NO_SUCH_LP] = "it sent to LP 3, but the last is 2",
    [HUGE_PAYLOAD] = "over the limit of 65535",
    [ENDLESS_CHAIN] = "no delay is longer than the limit",
    [PAST_THE_WIDTH] = "past the profile's last time",
    [OUTPUT_IN_EVENT] = "prn_tally() cannot be called in the event handler",
    [SEND_IN_COMMIT] = "prn_schedule() cannot be called in the commit handler",
    [FOREIGN_RELEASE] = "memory that the LP does not hold",
    [RAISED] = "at time 1.5: 100% wrong",
};

static enum fault fault;

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    prn_declare_lps(sim, 3, sizeof(bool));
    prn_declare_time(sim, 10, INFINITY);
    prn_declare_link(sim, 0, 1, 5);
    prn_declare_link(sim, 1, 2, 5);
    prn_declare_name(sim, 1, "second");
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    if (prn_self(lp) == 1 || (prn_self(lp) == 0 && fault == ONLY_WHEN_EARLY))
        prn_schedule(lp, prn_self(lp), 1 + 14 * prn_self(lp), NULL, 0);
}

/* LP 0 is slow to give its permission, so an optimistic LP 1 first runs without it. */
static void await_permission(prn_lp *lp, bool *permitted, const struct prn_event *event)
{
    if (event->lp == 0) {
        prn_weigh(lp, 100);
        prn_schedule(lp, 1, 5, NULL, 0);
    } else if (event->sender == 0) {
        *permitted = true;
    } else if (!*permitted) {
        prn_raise(lp, "no permission");
    }
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    static const char BYTES[PRN_MAX_PAYLOAD + 1];
    static const struct {
        uint32_t to;
        prn_time delay;
        size_t size;
    } SENDS[] = {[UNDECLARED_LINK] = {0, 5}, [SHORT_DELAY] = {2, 4},
                 [NO_SUCH_LP] = {3, 5},      [HUGE_PAYLOAD] = {2, 5, sizeof BYTES},
                 [ENDLESS_CHAIN] = {1, 0},   [PAST_THE_WIDTH] = {2, UINT32_MAX}};

    if (fault <= PAST_THE_WIDTH) {
        prn_schedule(lp, SENDS[fault].to, SENDS[fault].delay, BYTES, SENDS[fault].size);
    } else if (fault == OUTPUT_IN_EVENT) {
        prn_tally(lp, 0, 1);
    } else if (fault == FOREIGN_RELEASE) {
        void *block = prn_alloc(lp, 8);
        prn_release(lp, block);
        prn_release(lp, block);
    } else if (fault == RAISED) {
        prn_raise(lp, "%d%% wrong", 100);
    } else if (fault == ONLY_WHEN_EARLY) {
        await_permission(lp, state, event);
    } else if (fault == BEYOND_THE_END) {
        prn_schedule(lp, 2, UINT32_MAX, NULL, 0);
        prn_schedule(lp, 2, UINT64_MAX, NULL, 0);
    } else {
        prn_schedule(lp, 2, fault == OVERFLOWING ? PRN_FOREVER - 1 : PRN_FOREVER, NULL, 0);
    }
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    if (fault == SEND_IN_COMMIT)
        prn_schedule(lp, event->lp, 1, NULL, 0);
}

static const struct prn_model FAULTY = {
    .size = sizeof FAULTY, .setup = setup, .start = start, .event = event, .commit = commit};

START_TEST(a_fault_fails_the_run_and_is_named)
{
    static const char *const PROTOCOLS[] = {"sequential", "timewarp", "conservative"};
    fault = (enum fault)_i;
    for (size_t i = 0; i < COUNT_OF(PROTOCOLS); i++) {
        struct sim_outcome outcome = sim_try(&FAULTY, "profile=prototype nodes=%d protocol=%s",
                                             fault == ENDLESS_CHAIN ? 1 : 3, PROTOCOLS[i]);
        ck_assert_int_eq(outcome.status, PRN_FAILED);
        ck_assert_msg(strstr(outcome.error, TOLD[fault]), "%s", outcome.error);
    }
}
END_TEST

START_TEST(an_error_in_an_event_that_is_undone_is_no_error)
{
    fault = ONLY_WHEN_EARLY;
    struct sim_outcome outcome = sim_run(&FAULTY, "fabric=model nodes=3");
    ck_assert(outcome.rolled_back == 1 && outcome.committed == 3);
}
END_TEST

START_TEST(an_event_beyond_the_end_does_not_wrap)
{
    fault = BEYOND_THE_END;
    ck_assert(sim_run(&FAULTY, "profile=prototype end=1000").committed == 1);
}
END_TEST

START_TEST(without_an_end_only_forever_may_overflow)
{
    fault = OVERFLOWING;
    ck_assert_ptr_nonnull(strstr(sim_try(&FAULTY, "nodes=1").error, "a negative delay"));
    fault = NEVER;
    ck_assert(sim_run(&FAULTY, "nodes=1").committed == 1);
}
END_TEST

START_TEST(an_end_that_overflows_the_profile_is_refused)
{
    fault = BEYOND_THE_END;
    struct sim_outcome outcome = sim_try(&FAULTY, "profile=prototype end=429496729.5");
    ck_assert_int_eq(outcome.status, PRN_INVALID);
    ck_assert_ptr_nonnull(strstr(outcome.error, "at most 429496729.4"));
    sim_run(&FAULTY, "profile=prototype end=429496729.4");
}
END_TEST

START_TEST(an_event_at_the_end_does_not_run)
{
    fault = BEYOND_THE_END;
    ck_assert(sim_run(&FAULTY, "end=1.5").committed == 0);
    ck_assert(sim_run(&FAULTY, "end=1.51").committed == 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_fails_the_run_and_is_named, 0, FAULTS);
    tcase_add_test(tests, an_error_in_an_event_that_is_undone_is_no_error);
    tcase_add_test(tests, an_event_beyond_the_end_does_not_wrap);
    tcase_add_test(tests, without_an_end_only_forever_may_overflow);
    tcase_add_test(tests, an_end_that_overflows_the_profile_is_refused);
    tcase_add_test(tests, an_event_at_the_end_does_not_run);
}
