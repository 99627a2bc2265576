/* Every protocol on random topologies: few distinct times, so that most events tie; zero delays;
 * loops; idle LPs; unequal lookaheads; nodes without LPs; no links; no end. A test's index is its
 * seed. PRN_TOPOLOGIES sets how many there are. */
#include "sim_runner.h"
#include "support/array.h"
#include "support/random.h"
#include "unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LPS = 10, NO_LINK = 1000, HOPS = 24, TOPOLOGIES = 24 };

static struct topology {
    uint32_t lps;
    bool declares_links, has_end;
    unsigned lookahead[MOST_LPS][MOST_LPS];
    unsigned population[MOST_LPS];
} topology;

static unsigned draw(uint64_t *stream, unsigned bound)
{
    return (unsigned)(random_next(stream) % bound);
}

static void draw_topology(uint64_t *stream)
{
    static const unsigned LOOKAHEADS[] = {0, 0, 1, 1, 2, 3, 7};
    topology = (struct topology){.lps = 1 + draw(stream, MOST_LPS)};
    topology.declares_links = draw(stream, 6);
    topology.has_end = draw(stream, 4);
    bool has_feedback = draw(stream, 4);
    bool feedback_has_lookahead = draw(stream, 3);
    unsigned sparseness = 2 + draw(stream, 3);
    unsigned common = draw(stream, 3);

    for (uint32_t from = 0; from < topology.lps; from++) {
        topology.population[from] = from ? draw(stream, 3) : 2;
        for (uint32_t to = 0; to < topology.lps; to++) {
            unsigned lookahead = LOOKAHEADS[draw(stream, COUNT_OF(LOOKAHEADS))];
            bool linked =
                (!draw(stream, sparseness) && (to >= from || has_feedback)) || !(from + to);
            lookahead += to < from && feedback_has_lookahead;
            topology.lookahead[from][to] = !topology.declares_links ? common
                                           : linked                 ? lookahead
                                                                    : NO_LINK;
        }
    }
}

/* Warshall's closure, over the links between different LPs that have at most this lookahead. */
static bool has_cycle(unsigned most)
{
    bool path[MOST_LPS][MOST_LPS];
    for (uint32_t from = 0; from < topology.lps; from++) {
        for (uint32_t to = 0; to < topology.lps; to++)
            path[from][to] = from != to && topology.lookahead[from][to] <= most;
    }
    bool found = false;
    for (uint32_t via = 0; via < topology.lps; via++) {
        for (uint32_t from = 0; from < topology.lps; from++) {
            for (uint32_t to = 0; to < topology.lps; to++)
                path[from][to] |= path[from][via] && path[via][to];
            found |= path[from][from];
        }
    }
    return found;
}

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    prn_declare_lps(sim, topology.lps, sizeof(uint64_t));
    prn_declare_time(sim, 1, topology.has_end ? 40 : INFINITY);
    if (!topology.declares_links)
        prn_declare_lookahead(sim, topology.lookahead[0][0]);
    for (uint32_t from = 0; from < topology.lps && topology.declares_links; from++) {
        for (uint32_t to = 0; to < topology.lps; to++) {
            if (topology.lookahead[from][to] != NO_LINK)
                prn_declare_link(sim, from, to, topology.lookahead[from][to]);
        }
    }
    return prn_sim_status(sim);
}

static void send_one(prn_lp *lp, uint64_t hops_left, uint64_t history)
{
    static const unsigned SLACKS[] = {0, 0, 0, 0, 1, 1, 2, 9};
    const unsigned *lookahead = topology.lookahead[prn_self(lp)];
    uint32_t to = (uint32_t)prn_below(lp, topology.lps);
    while (to != prn_self(lp) && lookahead[to] == NO_LINK)
        to = (to + 1) % topology.lps;
    uint64_t payload[2] = {hops_left, history};
    prn_schedule(lp, to, lookahead[to] % NO_LINK + SLACKS[prn_below(lp, COUNT_OF(SLACKS))], payload,
                 sizeof payload);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    for (unsigned i = 0; i < topology.population[prn_self(lp)]; i++)
        send_one(lp, HOPS, i);
}

static void hop(prn_lp *lp, void *state, const struct prn_event *event)
{
    const uint64_t *payload = event->payload;
    uint64_t *history = state;
    *history = *history * 31 + payload[1] + event->sender;
    if (payload[0])
        send_one(lp, payload[0] - 1, *history);
    if (payload[0] && !prn_below(lp, 4))
        send_one(lp, payload[0] / 4, *history);
}

static const struct prn_model RANDOM = {
    .size = sizeof RANDOM, .setup = setup, .start = start, .event = hop};

struct trial {
    int seed;
    uint64_t stream;
    struct sim_outcome sequential;
};

static struct trial begin_trial(int seed)
{
    struct trial trial = {seed, random_stream(seed, 0)};
    draw_topology(&trial.stream);
    trial.sequential = sim_run(&RANDOM, "protocol=sequential seed=%d", seed);
    return trial;
}

static bool must_be_refused(const char *protocol)
{
    bool sends_nulls = !strncmp(protocol, "null", 4);
    bool needs_end = sends_nulls || !strcmp(protocol, "srads");
    return (sends_nulls && has_cycle(0)) ||
           (needs_end && !topology.has_end && has_cycle(NO_LINK - 1));
}

static struct sim_outcome check(struct trial *trial, const char *protocol, const char *options)
{
    char all[256];
    unsigned nodes = 1 + draw(&trial->stream, 4);
    (void)snprintf(all, sizeof all, "seed=%d protocol=%s nodes=%u partition=%s %s", trial->seed,
                   protocol, nodes, draw(&trial->stream, 2) ? "block" : "round-robin", options);
    struct sim_outcome outcome = sim_try(&RANDOM, "%s", all);
    if (must_be_refused(protocol)) {
        ck_assert_msg(outcome.status == PRN_INVALID && strstr(outcome.error, "cycle"),
                      "%s: not refused", all);
        return outcome;
    }
    ck_assert_msg(!outcome.status, "%s: %s", all, outcome.error);
    ck_assert_msg(!strcmp(outcome.digest, trial->sequential.digest) || outcome.order_slips > 0,
                  "%s: another digest", all);
    return outcome;
}

#define REORDERING "fabric=model link-latency=exp:30us event-cost=uniform:0,20us"

START_TEST(every_protocol_gives_one_digest_and_one_count_on_any_fabric_and_partition)
{
    struct trial trial = begin_trial(_i);
    for (size_t i = 0; prn_protocol(i); i++) {
        const char *name = prn_protocol(i)->name;
        struct sim_outcome real = check(&trial, name, "fabric=threads");
        struct sim_outcome simulated = check(&trial, name, REORDERING);
        ck_assert_msg(real.rounds == simulated.rounds && real.aniw == simulated.aniw &&
                          real.anew == simulated.anew,
                      "seed %d: the rounds of %s differ", _i, name);
        if (strcmp(name, "null-safetime") != 0)
            ck_assert_double_eq(real.null_messages, simulated.null_messages);
    }
}

START_TEST(every_reduction_gives_the_sequential_digest)
{
    struct trial trial = begin_trial(_i);
    const struct prn_choice *reduce;
    for (size_t i = 0; (reduce = prn_choice("reduce", i)); i++) {
        for (int simulated = 0; simulated < 2; simulated++) {
            char options[128];
            (void)snprintf(options, sizeof options, "reduce=%s %s", reduce->name,
                           simulated ? REORDERING : "");
            check(&trial, "conservative", options);
            check(&trial, "timewarp", options);
        }
    }
}

/* So little memory limits an LP's lead to a few events. */
START_TEST(a_short_lead_stops_no_protocol)
{
    static const char *const LIMITED[] = {"ctw", "ctw-local",     "superstep", "sst",
                                          "fet", "null-safetime", "null",      "srads"};
    struct trial trial = begin_trial(_i);
    for (size_t i = 0; i < COUNT_OF(LIMITED); i++)
        check(&trial, LIMITED[i], "memory=16K");
}

START_TEST(a_better_bound_never_takes_more_rounds)
{
    struct trial trial = begin_trial(_i);
    double ctw = check(&trial, "ctw", "").rounds;
    ck_assert_double_eq(ctw, check(&trial, "ctw-local", "").rounds);
    ck_assert_double_le(ctw, check(&trial, "three-phase", "").rounds);
    ck_assert_double_le(ctw, check(&trial, "bounded-lag", "lag=2").rounds);
    double sls = check(&trial, "sls", "").rounds;
    ck_assert_double_le(sls, check(&trial, "sst", "").rounds);
    ck_assert_double_le(check(&trial, "fet", "").rounds, sls);
}

START_TEST(srads_ends_however_much_it_slips)
{
    struct trial trial = begin_trial(_i);
    check(&trial, "srads", "poll=15");
    check(&trial, "srads", "poll=1000 " REORDERING);
}

void add_tests(TCase *tests)
{
    const char *asked = getenv("PRN_TOPOLOGIES");
    int count = asked ? (int)strtol(asked, NULL, 10) : TOPOLOGIES;
    tcase_add_loop_test(
        tests, every_protocol_gives_one_digest_and_one_count_on_any_fabric_and_partition, 0, count);
    tcase_add_loop_test(tests, every_reduction_gives_the_sequential_digest, 0, count);
    tcase_add_loop_test(tests, a_short_lead_stops_no_protocol, 0, count);
    tcase_add_loop_test(tests, a_better_bound_never_takes_more_rounds, 0, count);
    tcase_add_loop_test(tests, srads_ends_however_much_it_slips, 0, count);
}
