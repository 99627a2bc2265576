/* Times that are doubles. */
#include "sim_runner.h"
#include "support/array.h"
#include "unit.h"

#include <math.h>
#include <string.h>

enum { LPS = 4, HOPS = 100 };

static const double LOOKAHEAD = 0.1;
static double delay;
static bool with_link;

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    prn_declare_lps(sim, LPS, sizeof(prn_time));
    prn_declare_real_time(sim, 1000);
    prn_declare_lookahead(sim, prn_time_of_real(LOOKAHEAD));
    if (with_link)
        prn_declare_link(sim, 0, 1, prn_time_of_real(LOOKAHEAD));
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    if (prn_self(lp) == 0)
        prn_schedule(lp, 0, prn_time_of_real(1), &(int){HOPS}, sizeof(int));
}

/* A token goes round. At each LP it also makes an event whose delay is too small to count. */
static void hop(prn_lp *lp, void *state, const struct prn_event *event)
{
    *(prn_time *)state = event->time;
    int left = *(const int *)event->payload - 1;
    if (left < 0)
        return;
    prn_schedule(lp, (event->lp + 1) % LPS, prn_time_of_real(delay), &left, sizeof left);
    prn_schedule(lp, event->lp, prn_time_of_real(1e-30), &(int){0}, sizeof(int));
}

static void finish(prn_lp *lp, const void *state)
{
    prn_tally(lp, prn_self(lp), *(const prn_time *)state);
}

static const struct prn_model TOKEN = {
    .size = sizeof TOKEN, .setup = setup, .start = start, .event = hop, .finish = finish};

START_TEST(every_protocol_adds_times_as_doubles_add)
{
    delay = LOOKAHEAD;
    double last = 1;
    for (int i = 0; i < HOPS; i++)
        last += delay;
    ck_assert(last != 1 + HOPS * delay);

    const struct prn_choice *protocol;
    for (size_t i = 0; (protocol = prn_protocol(i)); i++) {
        if (strcmp(protocol->name, "srads") == 0)
            continue;
        struct sim_outcome outcome =
            sim_run(&TOKEN, "fabric=model nodes=2 end=12 protocol=%s", protocol->name);
        ck_assert_msg(outcome.committed == 2 * HOPS + 1, "%s", protocol->name);
        ck_assert_msg(prn_real_of_time(outcome.totals[HOPS % LPS]) == last, "%s", protocol->name);
    }
}
END_TEST

START_TEST(the_end_is_exact)
{
    delay = 0.25;
    ck_assert(sim_run(&TOKEN, "end=1.5").committed == 4);
    ck_assert(sim_run(&TOKEN, "end=1.5000000000000002").committed == 6);
}
END_TEST

START_TEST(a_wrong_delay_is_named)
{
    const struct {
        double delay;
        const char *told;
    } CASES[] = {{-0.5, "at time 1: it scheduled an event with a delay of -0.5"},
                 {NAN, "a delay of nan"},
                 {0.05, "a delay of 0.05, under that link's lookahead of 0.1"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        delay = CASES[i].delay;
        struct sim_outcome outcome = sim_try(&TOKEN, "nodes=1");
        ck_assert_int_eq(outcome.status, PRN_FAILED);
        ck_assert_msg(strstr(outcome.error, CASES[i].told), "%s", outcome.error);
    }
}
END_TEST

START_TEST(what_needs_whole_ticks_is_refused)
{
    ck_assert_ptr_nonnull(strstr(sim_try(&TOKEN, "profile=prototype").error, "64 bits"));
    ck_assert_ptr_nonnull(strstr(sim_try(&TOKEN, "protocol=srads").error, "are doubles"));
    with_link = true;
    ck_assert_ptr_nonnull(strstr(sim_try(&TOKEN, "nodes=1").error, "cannot declare links"));
    with_link = false;
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_protocol_adds_times_as_doubles_add);
    tcase_add_test(tests, the_end_is_exact);
    tcase_add_test(tests, a_wrong_delay_is_named);
    tcase_add_test(tests, what_needs_whole_ticks_is_refused);
}
