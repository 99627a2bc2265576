#include "driver/system.h"
#include "unit.h"

#include <sched.h>

/* A system configured by words such as "--nodes 2". */
static prn_system *configured(const char *options)
{
    char *words = strdup(options);
    char *argv[16] = {"test"};
    int argc = 1;
    for (char *rest = words; rest && *rest;)
        argv[argc++] = strsep(&rest, " ");
    prn_system *system = prn_new();
    prn_configure(system, argc, argv);
    free(words);
    return system;
}

static void expect_refusal(prn_system *system, int status, const char *cause)
{
    ck_assert_int_eq(status, PRN_INVALID);
    ck_assert_msg(strstr(prn_error(system), cause), "%s", prn_error(system));
    prn_free(system);
}

static void run_and_free(prn_system *system, int (*host)(prn_node *node, void *context))
{
    ck_assert_msg(prn_run(system, host, NULL) == PRN_OK, "%s", prn_error(system));
    prn_free(system);
}

/* ---- Options ---- */

static const char *const wrong_options[][2] = {
    {"--nodes 0", "--nodes must be a whole number from 1 to 1024, not '0'"},
    {"--nodes=1025", "not '1025'"},
    {"--nodes", "--nodes needs a value"},
    {"--node 2 --nodes 2", "unknown option --node; did you mean --nodes?"},
    {"nodes", "'nodes' is not an option"},
    {"--fabric thread", "--fabric must be one of threads, rtl, model, mpi, serial, not 'thread'"},
    {"--vcd out.vcd", "--vcd needs --fabric rtl, not threads"},
    {"--link-latency 1ms", "--link-latency needs --fabric rtl or model"},
    {"--fabric model --link-latency 5", "a number with a unit"},
};

START_TEST(a_wrong_option_stays_as_the_error_of_the_run)
{
    prn_system *system = configured(wrong_options[_i][0]);
    expect_refusal(system, prn_run(system, NULL, NULL), wrong_options[_i][1]);
}
END_TEST

START_TEST(a_bus_that_is_null_is_refused)
{
    prn_system *system = prn_new();
    expect_refusal(system, prn_use_bus(system, NULL), "needs `size`, `read` and `write`");
}
END_TEST

START_TEST(threads_default_to_the_cpus_of_the_affinity_mask_and_to_host_acknowledgments)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ck_assert_int_eq(sched_setaffinity(0, sizeof one, &one), 0);

    prn_system *system = prn_new();
    ck_assert_int_eq(prn_open(system), PRN_OK);
    ck_assert_str_eq(prn_get(system, "nodes"), "1");
    ck_assert_str_eq(prn_get(system, "ack"), "host");
    expect_refusal(system, prn_set(system, "nodes", "2"), "after prn_open()");
}
END_TEST

/* ---- Wrong calls ---- */

static const char *const wrong_calls[] = {
    "a message to node 2, but there are only 2 nodes",
    "a message of 1048577 bytes",
    "over a link that was not declared",
    "time 4294967295 is beyond the network's limit of 4294967294",
    "depth 65536 is beyond",
    "4294967296 does not fit in 32 bits",
    "tag 2147483647 is beyond",
    "prn_round() needs prn_start() with PRN_ROUNDS",
    "PRN_GVT takes 0 to 4 components, not 5",
    "a message for time 1 and depth 0, which GVT has already passed",
    "a clock of time 1 and depth 0, which GVT has already passed",
};

static int call_behind_gvt(prn_node *node, bool sending)
{
    const struct prn_stamp soon = {1, 0};
    struct prn_message message;
    while (prn_gvt(node).time < 2 && !prn_wait(node, PRN_FOREVER)) {
        prn_receive(node, &message);
        prn_clock(node, (struct prn_stamp){2, 0});
    }
    if (sending)
        return prn_send(node, 1, soon, NULL, 0);
    prn_clock(node, soon);
    return PRN_OK;
}

static int call_wrongly(prn_node *node, void *context)
{
    const struct prn_component components[5] = {{.op = PRN_MIN}};
    const struct prn_stamp soon = {1, 0};
    if (prn_start(node, PRN_GVT, components, 1) || prn_id(node) != 1) {
        prn_clock(node, prn_never());
        return PRN_OK;
    }

    prn_send(node, 1, soon, NULL, 0); /* an open batch must not let the next one slip through */
    switch (*(int *)context) {
    case 0:
        return prn_send(node, 2, soon, NULL, 0);
    case 1:
        return !prn_compose(node, 1, soon, PRN_MAX_MESSAGE + 1);
    case 2:
        return prn_send(node, 0, soon, NULL, 0);
    case 3:
        return prn_send(node, 1, (struct prn_stamp){UINT32_MAX, 0}, NULL, 0);
    case 4:
        prn_clock(node, (struct prn_stamp){1, PRN_MAX_DEPTH + 1});
        return PRN_OK;
    case 5:
        return prn_submit(node, &(struct prn_value){UINT64_C(1) << 32, 0}, PRN_KEEP);
    case 6:
        return prn_submit(node, &(struct prn_value){UINT64_MAX, PRN_MAX_TAG + 1}, PRN_KEEP);
    case 7:
        return prn_round(node, NULL);
    case 8:
        return prn_start(node, PRN_GVT, components, 5);
    default:
        return call_behind_gvt(node, *(int *)context == 9);
    }
}

START_TEST(a_wrong_call_fails_the_run_and_says_why)
{
    prn_system *system = configured("--nodes 2 --profile prototype --reduce target");
    prn_open(system);
    prn_connect(system, 0, 1);
    prn_connect(system, 1, 1);
    expect_refusal(system, prn_run(system, call_wrongly, &_i), wrong_calls[_i]);
}
END_TEST

/* ---- Figures ---- */

static int add_figures(prn_node *node, void *context)
{
    (void)context;
    figure_sum(node->system, "ids", node->id);
    figure_samples(node->system, "lag", node->id, 10.0 * node->id * node->id, 10.0 * node->id);
    return PRN_OK;
}

START_TEST(figures_are_combined_over_the_nodes_of_the_last_run)
{
    static const struct figure expected[] = {
        {"ids", .value = 3}, {"lag.mean", .value = 50.0 / 3}, {"lag.max", .value = 20}};
    prn_system *system = configured("--nodes 3");
    for (int run = 0; run < 2; run++)
        ck_assert_int_eq(prn_run(system, add_figures, NULL), PRN_OK);

    double value = 0;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_str_eq(prn_figure(system, i, &value), expected[i].name);
        ck_assert_double_eq(value, expected[i].value);
    }
    ck_assert_ptr_null(prn_figure(system, COUNT_OF(expected), &value));
    prn_free(system);
}
END_TEST

/* ---- Acknowledgments, on a fabric that is watched ---- */

static struct {
    struct fabric real;
    bool settled;
    uint64_t clock, clock_at_acknowledgment;
    unsigned acknowledgments;
} watch;

static bool watched_publish(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    watch.clock = vector[0].data;
    return watch.real.reducer->port->publish(node, vector, mode);
}

static bool watched_settled(prn_node *node)
{
    (void)node;
    return watch.settled;
}

static void watched_send(prn_node *node, struct packet *packet)
{
    if (packet->ack_count) {
        watch.acknowledgments++;
        watch.clock_at_acknowledgment = watch.clock;
    }
    watch.real.transport->send(node, packet);
}

static void run_watched(int (*host)(prn_node *node, void *context))
{
    prn_system *system = configured("--nodes 1");
    prn_open(system);
    watch.real = (struct fabric){system->transport, system->reducer};
    watch.settled = true;
    struct direct_port port = *system->reducer->port;
    port.publish = watched_publish;
    port.settled = watched_settled;
    struct reducer reducer = *system->reducer;
    reducer.port = &port;
    system->reducer = &reducer;
    struct transport transport = *system->transport;
    transport.send = watched_send;
    system->transport = &transport;
    run_and_free(system, host);
}

/* Leaves the node at time 90, having taken a message for time 7. */
static void take_straggler(prn_node *node)
{
    struct prn_message message;
    prn_start(node, PRN_GVT, NULL, 0);
    prn_send(node, 0, (struct prn_stamp){7, 0}, NULL, 0);
    prn_clock(node, (struct prn_stamp){90, 0});
    ck_assert_uint_eq(prn_horizon(node, NULL).inbound.time, 7);
    ck_assert(prn_receive(node, &message));
    ck_assert_uint_eq(prn_horizon(node, NULL).transit.time, 7);
    ck_assert_uint_eq(watch.acknowledgments, 0);
}

static int answer_straggler(prn_node *node, void *context)
{
    (void)context;
    take_straggler(node);
    prn_send(node, 0, (struct prn_stamp){8, 0}, NULL, 0);
    prn_clock(node, (struct prn_stamp){7, 0});
    ck_assert_uint_eq(watch.acknowledgments, 1);
    ck_assert_uint_eq(watch.clock_at_acknowledgment, 7);
    ck_assert_uint_eq(prn_horizon(node, NULL).transit.time, 8);
    return PRN_OK;
}

START_TEST(a_lowered_clock_is_published_before_the_acknowledgment_that_rides_back)
{
    run_watched(answer_straggler);
}
END_TEST

static int settle_late(prn_node *node, void *context)
{
    (void)context;
    take_straggler(node);
    watch.settled = false;
    prn_send(node, 0, (struct prn_stamp){8, 0}, NULL, 0);
    prn_clock(node, (struct prn_stamp){7, 0});
    struct prn_horizon horizon = prn_horizon(node, NULL);
    ck_assert(horizon.transit.time == 7 && horizon.inbound.time == 8);
    ck_assert_uint_eq(watch.acknowledgments, 0);
    watch.settled = true;
    prn_gvt(node);
    ck_assert_uint_eq(watch.acknowledgments, 1);
    return PRN_OK;
}

START_TEST(nothing_is_acknowledged_until_the_clock_has_settled)
{
    run_watched(settle_late);
}
END_TEST

/* ---- Snapshots ---- */

/* Enough races, or without a second CPU, enough time for the reader to be preempted often. */
enum { PORTS = 64, RACES = 5000, SNAPSHOTS = 500000 };

struct relay {
    prn_node nodes[PORTS];
    const struct direct_port *port;
    atomic_bool over;
};

static void show(struct relay *relay, unsigned id, uint64_t baton)
{
    relay->port->publish(&relay->nodes[id], (struct prn_value[]){{baton, 0}, {baton, 0}}, PRN_KEEP);
}

/* At every instant, the first or the last of the other nodes shows the baton. */
static void *pass_baton(void *argument)
{
    struct relay *relay = argument;
    uint64_t lap = 1;
    for (unsigned holder = 1; !atomic_load(&relay->over); holder = PORTS - holder) {
        show(relay, PORTS - holder, ++lap);
        show(relay, holder, 0);
    }
    return NULL;
}

START_TEST(an_output_on_threads_is_a_snapshot_of_one_instant)
{
    static struct relay relay;
    const struct layout layout = {.count = 2, .ops = {PRN_MAX, PRN_MAX}};
    prn_system *system = configured("--nodes 64");
    ck_assert_int_eq(prn_open(system), PRN_OK);
    static const struct transport none; /* there is no run, and so nobody to wake */
    system->transport = &none;
    relay.port = system->reducer->port;
    for (unsigned id = 0; id < PORTS; id++)
        relay.nodes[id] = (prn_node){.system = system, .id = id};
    system->reducer->program(relay.nodes, &layout);
    for (unsigned id = 0; id < PORTS; id++)
        show(&relay, id, id == 1);

    pthread_t runner;
    ck_assert_int_eq(pthread_create(&runner, NULL, pass_baton, &relay), 0);
    unsigned dropped = 0;
    uint64_t lap = 0;
    for (unsigned taken = 0, races = 0; taken < SNAPSHOTS && races < RACES;) {
        struct prn_value output[2];
        show(&relay, 0, 0); /* so that there is an output even while the runner has no CPU */
        if (relay.port->sample(relay.nodes, output)) {
            dropped += !output[0].data || output[0].data != output[1].data;
            races += output[0].data != lap;
            lap = output[0].data;
            taken++;
        }
    }
    atomic_store(&relay.over, true);
    pthread_join(runner, NULL);
    prn_free(system);
    ck_assert_uint_eq(dropped, 0);
}
END_TEST

/* ---- Memory ---- */

static int hoard_packets(prn_node *node, void *context)
{
    (void)context;
    enum { MANY = 5000 };
    struct packet_queue packets = {0};
    for (int i = 0; i < MANY; i++)
        packet_push(&packets, packet_new(node, PACKET_DATA, 0, 1));
    struct packet *last = packets.last;
    while (packets.first)
        packet_free(node, packet_pop(&packets));

    ck_assert_uint_lt(node->pool.count[0] + node->system->depot.pool.count[0], MANY / 10);
    struct packet *next = packet_new(node, PACKET_ACK, 0, 0);
    ck_assert(next == last);
    packet_free(node, next);
    return PRN_OK;
}

START_TEST(packets_are_recycled_and_a_burst_is_given_back)
{
    run_and_free(configured("--nodes 1"), hoard_packets);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_wrong_option_stays_as_the_error_of_the_run, 0,
                        COUNT_OF(wrong_options));
    tcase_add_test(tests,
                   threads_default_to_the_cpus_of_the_affinity_mask_and_to_host_acknowledgments);
    tcase_add_loop_test(tests, a_wrong_call_fails_the_run_and_says_why, 0, COUNT_OF(wrong_calls));
    tcase_add_test(tests, figures_are_combined_over_the_nodes_of_the_last_run);
    tcase_add_test(tests, a_lowered_clock_is_published_before_the_acknowledgment_that_rides_back);
    tcase_add_test(tests, nothing_is_acknowledged_until_the_clock_has_settled);
    tcase_add_test(tests, an_output_on_threads_is_a_snapshot_of_one_instant);
    tcase_add_test(tests, a_bus_that_is_null_is_refused);
    tcase_add_test(tests, packets_are_recycled_and_a_burst_is_given_back);
}
