/* Attached nodes and counting. Once the nodes have started, one thread works them all in turn. */
#include "driver/agreement.h"
#include "unit.h"

enum { MOST_NODES = 64, ENOUGH_TURNS = 8 };

static prn_system *machine;
static prn_node *nodes[MOST_NODES];
static unsigned count;

static struct prn_stamp at(uint64_t time)
{
    return (struct prn_stamp){time, 0};
}

static void on_every_node(void *(*action)(void *place))
{
    pthread_t threads[MOST_NODES];
    unsigned all = count;
    for (unsigned id = 0; id < all; id++)
        ck_assert_int_eq(pthread_create(&threads[id], NULL, action, &nodes[id]), 0);
    for (unsigned id = 0; id < all; id++)
        pthread_join(threads[id], NULL);
}

static void *attach(void *place)
{
    prn_node **node = place;
    *node = prn_attach(machine, (unsigned)(node - nodes));
    if (prn_start(*node, PRN_GVT, NULL, 0) == PRN_OK)
        prn_clock(*node, at(100));
    return NULL;
}

static void *detach(void *place)
{
    prn_detach(*(prn_node **)place);
    return NULL;
}

static void make_system(const char *node_count, const char *option, const char *value)
{
    machine = prn_new();
    prn_set(machine, "nodes", node_count);
    prn_set(machine, option, value);
    ck_assert_int_eq(prn_open(machine), PRN_OK);
    count = prn_nodes(machine);
}

static void begin(const char *node_count, const char *option, const char *value)
{
    make_system(node_count, option, value);
    on_every_node(attach);
}

static void end(void)
{
    on_every_node(detach);
    ck_assert_str_eq(prn_error(machine), "");
    prn_free(machine);
}

static void expect_refusal(const char *cause)
{
    ck_assert_msg(strstr(prn_error(machine), cause), "%s", prn_error(machine));
    ck_assert_int_eq(system_status(machine), PRN_INVALID);
    prn_free(machine);
}

/* The GVT at which all come to rest. */
static uint64_t rest(void)
{
    for (unsigned turn = 0; turn < ENOUGH_TURNS * count; turn++)
        prn_gvt(nodes[turn % count]);
    return prn_gvt(nodes[0]).time;
}

/* Sends for time 100 from node 0, and leaves every clock at never. */
static uint64_t send_last(unsigned to)
{
    uint64_t token = prn_sending(nodes[0], to, at(100));
    for (unsigned id = 0; id < count; id++)
        prn_clock(nodes[id], prn_never());
    return token;
}

static const char *const algorithms[] = {"count", "host", "tpa"};

START_TEST(a_message_is_in_transit_until_the_clock_after_it_is_received)
{
    begin("2", "ack", algorithms[_i]);
    uint64_t token = send_last(1);
    ck_assert_uint_eq(rest(), 100);
    ck_assert_uint_eq(prn_horizon(nodes[1], NULL).inbound.time, 100);
    prn_received(nodes[1], 0, at(100), token);
    ck_assert_uint_eq(rest(), 100);
    prn_clock(nodes[1], at(150));
    ck_assert_uint_eq(rest(), 150);
    end();
}
END_TEST

START_TEST(a_message_that_overtakes_another_does_not_stand_for_it)
{
    begin("2", "ack", algorithms[_i]);
    uint64_t slow = prn_sending(nodes[0], 1, at(100));
    prn_clock(nodes[0], at(100));
    rest();
    uint64_t fast = prn_sending(nodes[0], 1, at(200));
    prn_clock(nodes[0], prn_never());
    prn_received(nodes[1], 0, at(200), fast);
    prn_clock(nodes[1], prn_never());
    ck_assert_uint_eq(rest(), 100);
    prn_received(nodes[1], 0, at(100), slow);
    prn_clock(nodes[1], prn_never());
    ck_assert_uint_eq(rest(), UINT64_MAX);
    end();
}
END_TEST

/* Node 1 has not seen the epoch turn, so the sum of the others is zero too soon. */
START_TEST(an_epoch_is_not_retired_while_a_node_may_still_send_in_it)
{
    begin("3", "ack", "auto");
    prn_clock(nodes[1], at(200));
    prn_clock(nodes[2], prn_never());
    prn_received(nodes[0], 0, at(100), prn_sending(nodes[0], 0, at(100)));
    prn_clock(nodes[0], prn_never());
    for (unsigned turn = 0; turn < ENOUGH_TURNS; turn++)
        prn_gvt(nodes[turn % 2 * 2]);
    ck_assert_uint_eq(prn_gvt(nodes[0]).time, 100);
    prn_sending(nodes[1], 2, at(250));
    prn_clock(nodes[1], prn_never());
    ck_assert_uint_eq(rest(), 100);
    end();
}
END_TEST

START_TEST(an_idle_machine_stands_still)
{
    double epochs = 0;
    begin("3", "ack", "auto");
    prn_received(nodes[2], 0, at(100), send_last(2));
    prn_clock(nodes[2], prn_never());
    rest();
    rest();
    on_every_node(detach);
    ck_assert_str_eq(prn_figure(machine, 0, &epochs), "epochs");
    ck_assert_double_eq(epochs, 1);
    prn_free(machine);
}
END_TEST

/* Of 32 bits, 7 tell the epochs of 64 nodes, and the nodes share the rest. */
START_TEST(senders_are_held_to_what_the_sum_can_count)
{
    enum { BOUND = ((1 << 25) - 1) / 64 };
    begin("64", "profile", "prototype");
    uint64_t slow = prn_sending(nodes[0], 1, at(100)), token = 0;
    prn_clock(nodes[0], at(100));
    for (unsigned i = 0; i < BOUND; i++)
        token = prn_sending(nodes[0], 1, at(100));
    ck_assert(!prn_is_congested(nodes[0]));
    uint64_t beyond = send_last(1);
    ck_assert(prn_is_congested(nodes[0]));

    prn_received(nodes[1], 0, at(100), slow);
    for (unsigned i = 0; i < BOUND; i++)
        prn_received(nodes[1], 0, at(100), token);
    prn_clock(nodes[1], prn_never());
    ck_assert_uint_eq(rest(), 100);
    prn_received(nodes[1], 0, at(100), beyond);
    prn_clock(nodes[1], prn_never());
    ck_assert_uint_eq(rest(), UINT64_MAX);
    end();
}
END_TEST

START_TEST(a_message_of_an_earlier_service_counts_no_more)
{
    begin("1", "ack", algorithms[_i]);
    uint64_t token = send_last(0);
    prn_start(nodes[0], PRN_GVT, NULL, 0);
    prn_received(nodes[0], 0, at(100), token);
    prn_clock(nodes[0], prn_never());
    ck_assert_uint_eq(rest(), UINT64_MAX);
    end();
}
END_TEST

static void *attach_often(void *place)
{
    for (int run = 0; run < 20; run++) {
        attach(place);
        detach(place);
    }
    return NULL;
}

START_TEST(a_thread_may_attach_again_while_others_still_detach)
{
    make_system("3", "ack", "auto");
    on_every_node(attach_often);
    ck_assert_str_eq(prn_error(machine), "");
    prn_free(machine);
}
END_TEST

/* ---- Wrong calls. prn_free() also has to end the run that each leaves. ---- */

START_TEST(a_wrong_attachment_is_refused)
{
    make_system("2", "fabric", "model");
    ck_assert_ptr_null(prn_attach(machine, 0));
    expect_refusal("on model, use prn_run()");

    make_system("2", "fabric", "threads");
    ck_assert_ptr_null(prn_attach(machine, 2));
    expect_refusal("names node 2, but there are only 2 nodes");

    begin("1", "fabric", "threads");
    ck_assert_ptr_null(prn_attach(machine, 0));
    expect_refusal("attached already");

    begin("1", "fabric", "threads");
    prn_run(machine, NULL, NULL);
    expect_refusal("during a run");
    ck_assert_int_eq(prn_detach(prn_attach(NULL, 0)), PRN_FAILED);
}
END_TEST

START_TEST(a_wrong_message_is_refused)
{
    begin("1", "ack", "auto");
    prn_sending(nodes[0], 1, at(100));
    expect_refusal("a message to node 1, but there are only 1 nodes");

    begin("1", "ack", "auto");
    rest();
    prn_sending(nodes[0], 0, at(99));
    expect_refusal("time 99 and depth 0, which GVT has already passed");

    begin("1", "ack", "auto");
    prn_received(nodes[0], 0, at(100), 0);
    expect_refusal("a token that prn_sending() did not give");

    begin("1", "ack", "auto");
    uint64_t token = prn_sending(nodes[0], 0, at(100));
    for (int times = 0; times < 2; times++) {
        prn_received(nodes[0], 0, at(100), token);
        prn_clock(nodes[0], at(100));
        rest();
    }
    expect_refusal("a message that is not in transit");
}
END_TEST

/* ---- Agreement ---- */

static const char *const disagreements[][5] = {
    {"--lps", "4", "--lps", "5", "differ in --lps: 4 and 5"},
    {"--lps", "4", "--end", "5", "differ in --lps: 4 and none"},
    {NULL, NULL, "--end", "5", "differ in --end: none and 5"},
    {"--lps", NULL, "--lps", "", "differ in --lps: none and "},
};

static struct terms terms_with(const char *what, const char *value)
{
    make_system("1", "ack", "auto");
    if (what)
        prn_agree(machine, what, value);
    return agreement_terms(machine);
}

START_TEST(the_first_term_that_differs_is_named)
{
    const char *const *row = disagreements[_i];
    struct terms first = terms_with(row[0], row[1]);
    ck_assert_int_eq(agreement_check(machine, &first, &first), PRN_OK);
    prn_free(machine);
    struct terms own = terms_with(row[2], row[3]);
    agreement_check(machine, &own, &first);
    expect_refusal(row[4]);
    free(first.text.items);
    free(own.text.items);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_message_is_in_transit_until_the_clock_after_it_is_received, 0,
                        COUNT_OF(algorithms));
    tcase_add_loop_test(tests, a_message_that_overtakes_another_does_not_stand_for_it, 0,
                        COUNT_OF(algorithms));
    tcase_add_test(tests, an_epoch_is_not_retired_while_a_node_may_still_send_in_it);
    tcase_add_test(tests, an_idle_machine_stands_still);
    tcase_add_test(tests, senders_are_held_to_what_the_sum_can_count);
    tcase_add_loop_test(tests, a_message_of_an_earlier_service_counts_no_more, 0,
                        COUNT_OF(algorithms));
    tcase_add_test(tests, a_thread_may_attach_again_while_others_still_detach);
    tcase_add_test(tests, a_wrong_attachment_is_refused);
    tcase_add_test(tests, a_wrong_message_is_refused);
    tcase_add_loop_test(tests, the_first_term_that_differs_is_named, 0, COUNT_OF(disagreements));
}
