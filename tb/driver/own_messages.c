/* GVT over messages that the program carries itself: through shared memory here, and through MPI in
 * mpi/own_messages.c. */
#include "own_messages.h"

#include "scenarios.h"
#include "support/random.h"

#include <pthread.h>

enum { LONGEST_DELAY_NS = 200000, WAIT_NS = 20000 };

struct walk {
    prn_node *node;
    const struct carrier *carrier;
    uint64_t random, end, hops;
    unsigned work_count, delayed_count;
    struct prn_stamp work[MOST_LETTERS];
    struct delayed {
        struct letter letter;
        uint64_t due;
    } delayed[MOST_LETTERS]; /* have come, but the driver does not know it yet */
};

/* One hop in four goes by the driver's own messages, which must mix with the program's. */
static void run_event(struct walk *walk)
{
    prn_node *node = walk->node;
    struct prn_stamp stamp = walk->work[--walk->work_count];
    stamp = stamp.depth ? (struct prn_stamp){stamp.time + 1, 0} : (struct prn_stamp){stamp.time, 1};
    unsigned to = 0;
    do
        to = random_next(&walk->random) % nodes_of(node);
    while (!has_link(prn_system_of(node), prn_id(node), to));

    walk->hops++;
    prn_spend(node, random_next(&walk->random) % 20000);
    if (stamp.time == walk->end)
        return;
    if (random_next(&walk->random) % 4 == 0)
        prn_send(node, to, stamp, NULL, 0);
    else
        walk->carrier->send(to, (struct letter){stamp, prn_sending(node, to, stamp), prn_id(node)});
}

static int take_messages(struct walk *walk, struct prn_horizon horizon, struct prn_stamp gvt)
{
    prn_node *node = walk->node;
    unsigned first = walk->work_count;
    uint64_t now = prn_now(node);
    for (struct letter letter; walk->carrier->receive(prn_id(node), &letter);) {
        uint64_t delay = random_next(&walk->random) % LONGEST_DELAY_NS;
        walk->delayed[walk->delayed_count++] =
            (struct delayed){letter, now + (delay & 3 ? 0 : delay)};
    }
    for (unsigned i = walk->delayed_count; i--;) {
        struct letter letter = walk->delayed[i].letter;
        REQUIRE(!prn_before(letter.stamp, gvt));
        if (walk->delayed[i].due > now)
            continue;
        prn_received(node, letter.from, letter.stamp, letter.token);
        walk->work[walk->work_count++] = letter.stamp;
        walk->delayed[i] = walk->delayed[--walk->delayed_count];
    }
    for (struct prn_message message; prn_receive(node, &message);)
        walk->work[walk->work_count++] = message.stamp;

    /* What is before `inbound` can only have been sent after that output. */
    for (unsigned i = first; i < walk->work_count; i++)
        REQUIRE(!prn_before(walk->work[i], gvt) &&
                (!prn_before(walk->work[i], horizon.inbound) ||
                 prn_before(prn_earlier(horizon.clock, horizon.transit), walk->work[i])));
    return PRN_OK;
}

static void add_hops(void *context, unsigned from, const void *data, size_t size)
{
    (void)from, (void)size;
    *(uint64_t *)context += *(const uint64_t *)data;
}

/* No event runs more than a window ahead of GVT, so the walk ends only if GVT rises all along. */
int walk_with(prn_node *node, const struct carrier *carrier)
{
    enum { WINDOW = 3 };
    struct walk walk = {node, carrier, shared_random(prn_system_of(node), 300, prn_id(node)),
                        .end = prn_is_simulated(prn_system_of(node)) ? 10 : 40,
                        .work_count = LETTERS_A_NODE};
    REQUIRE(nodes_of(node) <= MOST_WALKERS && prn_start(node, PRN_GVT, NULL, 0) == PRN_OK);

    struct prn_horizon horizon = {0};
    for (struct prn_stamp gvt = {0, 0}; prn_before(gvt, prn_never());) {
        REQUIRE(take_messages(&walk, horizon, gvt) == PRN_OK);
        struct prn_stamp *last = &walk.work[walk.work_count ? walk.work_count - 1 : 0];
        for (struct prn_stamp *work = walk.work; work < last; work++) {
            struct prn_stamp earlier = prn_earlier(*work, *last);
            *work = prn_before(*work, *last) ? *last : *work;
            *last = earlier;
        }
        struct prn_stamp clock = walk.work_count ? *last : prn_never();
        prn_clock(node, clock);
        horizon = prn_horizon(node, NULL);
        gvt = prn_gvt(node);
        REQUIRE(!prn_before(clock, gvt));
        if (walk.work_count && clock.time < gvt.time + WINDOW)
            run_event(&walk);
        else if (prn_before(gvt, prn_never()))
            REQUIRE(prn_wait(node, WAIT_NS) == PRN_OK);
    }

    uint64_t hops = 0;
    REQUIRE(prn_gather(node, &walk.hops, sizeof walk.hops, add_hops, &hops) == PRN_OK);
    REQUIRE(prn_id(node) || hops == 2 * walk.end * LETTERS_A_NODE * nodes_of(node));
    return PRN_OK;
}

/* ---- Through shared memory, last in and first out ---- */

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    unsigned count;
    struct letter letters[MOST_LETTERS];
} boxes[MOST_WALKERS];

static void put(unsigned to, struct letter letter)
{
    pthread_mutex_lock(&lock);
    boxes[to].letters[boxes[to].count++] = letter;
    pthread_mutex_unlock(&lock);
}

static bool take(unsigned id, struct letter *letter)
{
    pthread_mutex_lock(&lock);
    bool found = boxes[id].count;
    if (found)
        *letter = boxes[id].letters[--boxes[id].count];
    pthread_mutex_unlock(&lock);
    return found;
}

static int own_tokens(prn_node *node, void *context)
{
    (void)context;
    return walk_with(node, &(struct carrier){put, take});
}

/* The others make no call but prn_clock(), until node 0 has seen GVT pass its message to itself. */
static int only_clocks(prn_node *node, void *context)
{
    (void)context;
    struct prn_stamp stamp = {5, 0};
    struct letter letter = {0};
    REQUIRE(prn_start(node, PRN_GVT, NULL, 0) == PRN_OK);
    if (prn_id(node) == 0)
        prn_received(node, 0, stamp, prn_sending(node, 0, stamp));
    do {
        prn_clock(node, prn_never());
        prn_spend(node, 1000);
        REQUIRE(prn_status(node) == PRN_OK);
    } while (prn_id(node) ? !take(prn_id(node), &letter) : prn_before(prn_gvt(node), prn_never()));
    for (unsigned to = 1; prn_id(node) == 0 && to < nodes_of(node); to++)
        put(to, letter);
    return PRN_OK;
}

const struct scenario own_scenarios[] = {
    {"own-tokens", own_tokens, connect_links},
    {"only-clocks", only_clocks, NULL},
    {NULL, NULL, NULL},
};
