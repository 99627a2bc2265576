/* A soak: random models under random settings, with cuts and moves at random times, against their
 * unbroken sequential runs. SOAK_SEEDS in the environment asks for more of them. */
#include "sim_runner.h"
#include "support/array.h"
#include "support/random.h"
#include "unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SEEDS = 5, RUNS_A_SEED = 8, LONGEST_CHAIN = 5, TIMERS = 6, MOST_WORDS = 200 };
enum { TALLY_STATES, TALLY_COMMITS };
enum kind { TOKEN, TIMER };

/* Beads point to each other, and back into the state. */
struct bead {
    struct bead *next;
    uint64_t *hash;
    uint64_t word;
};

struct head {
    uint64_t hash, length;
    struct bead *beads;
    prn_timer timers[TIMERS];
};

struct state {
    struct head head;
    uint64_t words[];
};

/* What an event overwrites. */
struct undo {
    struct head head;
    uint64_t word, bead_word;
};

struct braid {
    uint32_t lps, ring, mixed, blocks, timers;
    prn_time lookahead;
};

static const struct prn_option OPTIONS[] = {
    {"lps", "N", "8", ""},
    {"ring", "0|1", "0", ""},
    {"mixed", "0|1", "0", ""},
    {"blocks", "0|1", "0", ""},
    {"timers", "0|1", "0", ""},
    {"lookahead", "T", "0", ""},
    {0},
};

static size_t words_of(const struct braid *braid, uint32_t lp)
{
    return braid->mixed && lp % 3 == 1 ? 1 + lp * 37 % MOST_WORDS : 1;
}

static int setup(prn_sim *sim, void *shared)
{
    struct braid *braid = shared;
    braid->lps = (uint32_t)prn_integer(sim, "lps", 1, 1000);
    braid->ring = (uint32_t)prn_integer(sim, "ring", 0, 1);
    braid->mixed = (uint32_t)prn_integer(sim, "mixed", 0, 1);
    braid->blocks = (uint32_t)prn_integer(sim, "blocks", 0, 1);
    braid->timers = (uint32_t)prn_integer(sim, "timers", 0, 1);
    braid->lookahead = prn_integer(sim, "lookahead", 0, 10);
    prn_declare_lps(sim, braid->lps, sizeof(struct state) + sizeof(uint64_t));
    prn_declare_time(sim, 1, 60);
    prn_declare_lookahead(sim, braid->lookahead);
    for (uint32_t lp = 0; lp < braid->lps; lp++) {
        if (words_of(braid, lp) > 1)
            prn_declare_state(sim, lp, 1,
                              sizeof(struct state) + words_of(braid, lp) * sizeof(uint64_t));
        for (uint32_t step = 1; braid->ring && step <= 2 && step < braid->lps; step++)
            prn_declare_link(sim, lp, (lp + step) % braid->lps, braid->lookahead * step);
    }
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    for (uint64_t token = 0; token < 2; token++)
        prn_schedule(lp, prn_self(lp), prn_below(lp, 3), (uint64_t[]){TOKEN, token}, 16);
}

static void thread_beads(prn_lp *lp, struct head *head)
{
    if (head->beads)
        head->beads->word += head->hash;
    for (const struct bead *bead = head->beads; bead; bead = bead->next)
        *bead->hash = random_mix(*bead->hash + bead->word);
    if (head->length < LONGEST_CHAIN && prn_below(lp, 2)) {
        struct bead *bead = prn_alloc(lp, sizeof *bead + (head->hash % 8 ? 0 : head->hash % 3000));
        *bead = (struct bead){head->beads, &head->hash};
        head->beads = bead;
        head->length++;
    } else if (head->beads) {
        struct bead *bead = head->beads;
        head->beads = bead->next;
        head->length--;
        prn_release(lp, bead);
    }
}

static void juggle_timers(prn_lp *lp, struct head *head)
{
    prn_timer *timer = &head->timers[prn_below(lp, TIMERS)];
    if (prn_below(lp, 3))
        head->hash += prn_cancel(lp, *timer);
    *timer = prn_set_timer(lp, prn_below(lp, 12), (uint64_t[]){TIMER, head->hash}, 16);
}

static void event(prn_lp *lp, void *memory, const struct prn_event *event)
{
    const struct braid *braid = prn_shared(lp);
    const uint64_t *payload = event->payload;
    struct state *state = memory;
    struct head *head = &state->head;
    uint64_t *word = &state->words[event->time % words_of(braid, event->lp)];
    prn_keep(lp, &(struct undo){*head, *word, head->beads ? head->beads->word : 0},
             sizeof(struct undo));
    head->hash = random_mix(head->hash + payload[1] + event->sender + (*word)++);
    prn_note(lp, &head->hash, sizeof head->hash);
    if (braid->blocks)
        thread_beads(lp, head);
    if (payload[0] == TIMER)
        return;
    if (braid->timers) {
        prn_prioritise(lp, (int32_t)(head->hash % 3) - 1);
        juggle_timers(lp, head);
    }
    uint32_t step = (uint32_t)prn_below(lp, braid->ring && braid->lps > 3 ? 3 : braid->lps);
    prn_time least = braid->lookahead * (braid->ring ? step : step > 0);
    prn_schedule(lp, (event->lp + step) % braid->lps, least + prn_below(lp, 3),
                 (uint64_t[]){TOKEN, head->hash}, 16);
}

static void reverse(prn_lp *lp, void *memory, const struct prn_event *event)
{
    const struct undo *undo = event->kept;
    struct state *state = memory;
    state->head = undo->head;
    state->words[event->time % words_of(prn_shared(lp), event->lp)] = undo->word;
    if (state->head.beads)
        state->head.beads->word = undo->bead_word;
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    const struct undo *undo = event->kept;
    prn_tally(lp, TALLY_COMMITS, *(const uint64_t *)event->note ^ undo->head.hash);
}

static void finish(prn_lp *lp, const void *state)
{
    prn_tally(lp, TALLY_STATES, ((const struct state *)state)->head.hash);
}

static const struct prn_model BRAID = {
    .size = sizeof BRAID,
    .options = OPTIONS,
    .shared_size = sizeof(struct braid),
    .setup = setup,
    .start = start,
    .event = event,
    .commit = commit,
    .finish = finish,
};

static unsigned below(uint64_t *random, size_t bound)
{
    return (unsigned)(random_next(random) % bound);
}

#define ONE_OF(random, ...)                                                                        \
    ((const char *[]){__VA_ARGS__})[below(random, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static const char *draw_protocol(uint64_t *random, bool has_lookahead)
{
    if (below(random, 2))
        return ONE_OF(random, "timewarp", "timewarp", "timewarp", "elastic", "conservative");
    if (has_lookahead && below(random, 3) == 0)
        return ONE_OF(random, "null", "null-noself", "null-safetime");
    return ONE_OF(random, "sequential", "three-phase", "ctw", "ctw-local", "bounded-lag",
                  "superstep", "sst", "sls", "fet", "timewarp");
}

static void draw_settings(char *text, size_t size, uint64_t *random, bool has_lookahead)
{
    const char *protocol = draw_protocol(random, has_lookahead);
    const char *machine = below(random, 6) ? ONE_OF(random, "nodes=2", "nodes=2", "nodes=3",
                                                    "nodes=5", "nodes=3 reduce=target")
                                           : "fabric=model ack=count nodes=3 link-latency=exp:20us";
    const char *balance = ONE_OF(random, "random", "random", "random", "off");
    const char *partition = ONE_OF(random, "block", "round-robin");
    const char *saving = ONE_OF(random, "auto", "auto", "1", "4");
    const char *safe = ONE_OF(random, "on", "on", "off");
    (void)snprintf(text, size,
                   "protocol=%s %s balance=%s partition=%s save-every=%s safe-events=%s", protocol,
                   machine, balance, partition, saving, safe);
}

START_TEST(cuts_and_moves_change_no_result)
{
    uint64_t random = random_mix((uint64_t)_i + 1);
    unsigned lookahead = below(&random, 3);
    unsigned lps = 1 + below(&random, 24);
    unsigned has = below(&random, 16);
    char model[128];
    (void)snprintf(model, sizeof model,
                   "seed=%d lps=%u lookahead=%u ring=%u mixed=%u blocks=%u timers=%u", _i, lps,
                   lookahead, has & 1, has >> 1 & 1, has >> 2 & 1, has >> 3);
    struct sim_outcome expected = sim_run(&BRAID, "%s protocol=sequential", model);
    ck_assert(expected.committed > 0);

    for (int run = 0; run < RUNS_A_SEED; run++) {
        char how[256];
        struct prn_model braid = BRAID;
        braid.reverse = below(&random, 3) ? NULL : reverse;
        draw_settings(how, sizeof how, &random, lookahead > 0);
        struct sim_outcome outcome = sim_run(&braid, "%s %s", model, how);
        ck_assert_msg(!strcmp(outcome.digest, expected.digest) &&
                          !strcmp(outcome.end_reason, expected.end_reason) &&
                          outcome.committed == expected.committed &&
                          outcome.last_event_time == expected.last_event_time &&
                          !memcmp(outcome.totals, expected.totals, sizeof outcome.totals),
                      "%s %s%s", model, how, braid.reverse ? ", reversing" : "");
    }
}
END_TEST

START_TEST(the_soak_really_moves_lps_and_undoes_events)
{
    struct prn_model braid = BRAID;
    braid.reverse = _i ? reverse : NULL;
    const char *model = "lps=12 blocks=1 timers=1 mixed=1 end=25";
    struct sim_outcome outcome = sim_run(
        &braid, "%s fabric=model ack=count nodes=3 link-latency=exp:100us balance=random", model);
    ck_assert(outcome.moves > 5 && outcome.rolled_back > 0);
    ck_assert_str_eq(outcome.digest, sim_run(&BRAID, "%s protocol=sequential", model).digest);
}
END_TEST

void add_tests(TCase *tests)
{
    const char *seeds = getenv("SOAK_SEEDS");
    tcase_add_loop_test(tests, cuts_and_moves_change_no_result, 0,
                        seeds ? (int)strtol(seeds, NULL, 10) : SEEDS);
    tcase_add_loop_test(tests, the_soak_really_moves_lps_and_undoes_events, 0, 2);
}
