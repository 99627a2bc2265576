/* A model as a user of 1.0.0 may have written it. Depots trade parcels, which they keep in lists of
 * blocks. Some of its options have names that later releases also use. */
#include <prn/sim.h>
#include <stdlib.h>
#include <string.h>

enum { TICKS = 100, ROAD = 20 };
enum { DELIVERED, WAITING };

struct region {
    uint32_t depots;
    uint64_t order; /* depends on the order of the records */
};

struct parcel {
    struct parcel *next;
    uint64_t weight;
};

struct depot {
    struct parcel *waiting;
    uint64_t count;
};

static int setup(prn_sim *sim, void *shared)
{
    struct region *region = shared;
    region->depots = (uint32_t)prn_integer(sim, "depots", 2, 1000);
    region->order = prn_integer(sim, "check", 0, 9) + prn_integer(sim, "board", 0, 9) +
                    (uint64_t)prn_real(sim, "resume", 0, 9) + strlen(prn_text(sim, "checkpoint"));
    prn_declare_lps(sim, region->depots, sizeof(struct depot));
    prn_declare_time(sim, TICKS, 30);
    prn_declare_name(sim, 0, "head office");
    for (uint32_t lp = 0; lp < region->depots; lp++)
        prn_declare_link(sim, lp, (lp + 1) % region->depots, ROAD);
    return prn_sim_status(sim);
}

static void ship(prn_lp *lp, uint64_t weight)
{
    const struct region *region = prn_shared(lp);
    prn_time delay = ROAD + (prn_time)prn_exponential(lp, TICKS) + prn_poisson(lp, 3);
    prn_schedule(lp, (prn_self(lp) + 1) % region->depots, delay, &weight, sizeof weight);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    for (int parcel = 0; parcel < 3; parcel++)
        ship(lp, prn_random(lp));
    prn_schedule(lp, prn_self(lp), PRN_FOREVER, NULL, 0);
}

/* An event with a payload is an arrival, and one without is a departure. */
static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    struct depot *depot = state;
    if (event->size) {
        struct parcel *parcel = prn_alloc(lp, sizeof *parcel + prn_below(lp, 200));
        if (!parcel)
            return;
        memcpy(&parcel->weight, event->payload, sizeof parcel->weight);
        parcel->next = depot->waiting;
        depot->waiting = parcel;
        depot->count++;
        prn_time handling = prn_geometric(lp, 0.3) + (prn_time)prn_gamma(lp, 0.7, 30) +
                            (prn_time)prn_weibull(lp, 1.5, 30) + (prn_time)prn_normal(lp, 90, 9);
        prn_schedule(lp, prn_self(lp), prn_uniform(lp) < 0.2 ? 0 : handling, NULL, 0);
        return;
    }
    struct parcel *parcel = depot->waiting;
    depot->waiting = parcel->next;
    depot->count--;
    prn_note(lp, &parcel->weight, sizeof parcel->weight);
    ship(lp, parcel->weight * 3 + depot->count);
    prn_release(lp, parcel);
    prn_weigh(lp, 2);
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    if (!event->note)
        return;
    prn_tally(lp, DELIVERED, 1);
    prn_record(lp, event->note, event->note_size);
}

static void finish(prn_lp *lp, const void *state)
{
    prn_tally(lp, WAITING, ((const struct depot *)state)->count);
}

static void collect(prn_sim *sim, void *shared, const struct prn_event *record)
{
    (void)sim;
    struct region *region = shared;
    uint64_t weight;
    memcpy(&weight, record->payload, sizeof weight);
    region->order = region->order * 31 + weight + record->time + record->lp;
}

static int report(prn_sim *sim, void *shared)
{
    const struct region *region = shared;
    prn_result(sim, "order", (double)(region->order % 1000000007));
    prn_result_text(sim, "checkpoint", prn_text(sim, "checkpoint"));
    prn_result_of(sim, "parcels", "all", "delivered", (double)prn_total(sim, DELIVERED));
    prn_result_of(sim, "parcels", "all", "waiting", (double)prn_total(sim, WAITING));
    return PRN_OK;
}

static const struct prn_option OPTIONS[] = {
    {"depots", "N", "12", "how many depots there are"},
    {"check", "N", "1", "a number"},
    {"board", "N", "2", "a number"},
    {"resume", "X", "3", "a number"},
    {"checkpoint", "NAME", "Charlie", "a name"},
    {0},
};

int main(int argc, char **argv)
{
    /* What follows the struct in memory is no part of it, however long it has become since. */
    struct prn_model *model = malloc(2 * sizeof *model);
    if (!model)
        return PRN_FAILED;
    memset(model, 0xff, 2 * sizeof *model);
    *model = (struct prn_model){
        .size = sizeof *model,
        .name = "depots",
        .options = OPTIONS,
        .shared_size = sizeof(struct region),
        .setup = setup,
        .start = start,
        .event = event,
        .commit = commit,
        .finish = finish,
        .collect = collect,
        .report = report,
    };
    int status = prn_main(model, argc, argv);
    free(model);
    return status;
}
