/* A model that breaks the rule that --mistake names: first at LP 5 and time 30, and from then on at
 * every LP. Each LP has an event at every tick. */
#include <prn/sim.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LPS = 8, FIRST_LP = 5, FIRST_TIME = 30, BLOCK_BYTES = 24, RING = 4, DEPTH = 64 };

struct padded {
    uint32_t kind;
    uint64_t value;
};

struct link {
    uint64_t *counts;
};

struct mistaken {
    const char *mistake;
    uint64_t count;
    unsigned char *table;
    size_t table_size;
    struct link *link;
};

struct state {
    unsigned char *block;
    uint64_t *from_malloc;
    const void *kept;
    uint64_t events, sum;
    struct padded queued;
    uint8_t ring[RING];
};

static const struct prn_option OPTIONS[] = {
    {"mistake", "NAME", "none", "the rule to break"},
    {"table", "BYTES", "100", "of memory from malloc that `shared` leads to"},
    {0},
};

static uint64_t events_seen[LPS];
static volatile size_t zero;

static bool is(const struct mistaken *model, const char *mistake)
{
    return strcmp(model->mistake, mistake) == 0;
}

static int setup(prn_sim *sim, void *shared)
{
    struct mistaken *model = shared;
    model->mistake = prn_text(sim, "mistake");
    model->table_size = prn_integer(sim, "table", LPS, UINT32_MAX);
    model->table = calloc(model->table_size, 1);
    model->link = calloc(1, sizeof *model->link);
    if (!model->table || !model->link || !(model->link->counts = calloc(LPS, sizeof(uint64_t))))
        return prn_refuse(sim, "out of memory");
    prn_declare_lps(sim, LPS, offsetof(struct state, ring) + RING);
    prn_declare_time(sim, 1, 2 * FIRST_TIME);
    if (is(model, "external"))
        prn_declare_external_state(sim);
    return prn_sim_status(sim);
}

/* The first of these lies deeper in the stack than other calls reach. */
static __attribute__((noinline)) void copy_padded(struct padded *to)
{
    struct padded deep[DEPTH];
    deep->kind = 1;
    deep->value = 2;
    __asm__ volatile("" : : "r"(deep) : "memory");
    memcpy(to, deep, sizeof *to);
}

static __attribute__((noinline)) void leave_pointers(prn_lp *lp)
{
    prn_lp *volatile pointers[4 * DEPTH];
    for (size_t i = 0; i < sizeof pointers / sizeof *pointers; i++)
        pointers[i] = lp;
}

static void send_padded(prn_lp *lp, bool over_pointers)
{
    struct padded padded;
    if (over_pointers)
        leave_pointers(lp);
    copy_padded(&padded);
    prn_schedule(lp, 0, 1, &padded, sizeof padded);
}

static void start(prn_lp *lp, void *memory)
{
    const struct mistaken *model = prn_shared(lp);
    struct state *state = memory;
    state->block = prn_alloc(lp, BLOCK_BYTES);
    if (is(model, "malloc-in-start") || is(model, "harmless"))
        state->from_malloc = calloc(1, sizeof *state->from_malloc);
    if (is(model, "padding-in-start") && prn_self(lp) >= FIRST_LP)
        send_padded(lp, false);
    prn_schedule(lp, prn_self(lp), 1, &state->events, sizeof state->events);
}

static void write_elsewhere(struct mistaken *model, struct state *state,
                            const struct prn_event *event)
{
    if (is(model, "global"))
        ((volatile uint64_t *)events_seen)[event->lp] = 1;
    else if (is(model, "shared"))
        model->count++;
    else if (is(model, "payload"))
        ++*(uint64_t *)event->payload;
    else if (is(model, "malloc"))
        model->table[event->lp * (model->table_size / LPS)] = 1;
    else if (is(model, "malloc-behind-malloc"))
        model->link->counts[event->lp]++;
    else if (is(model, "malloc-in-start"))
        ++*state->from_malloc;
    else if (is(model, "malloc-in-event") && !state->from_malloc)
        state->from_malloc = malloc(sizeof *state->from_malloc);
    else if (is(model, "past-state"))
        ((uint8_t *)state)[offsetof(struct state, ring) + RING + zero] = 0;
    else if (is(model, "past-block"))
        state->block[BLOCK_BYTES] = 0;
}

static void be_unrepeatable(prn_lp *lp, const struct mistaken *model, struct state *state)
{
    struct timespec now;
    if (is(model, "rand"))
        state->sum += rand() < 0;
    else if (is(model, "drand48"))
        state->sum += drand48() < 0;
    else if (is(model, "clock") && clock_gettime(CLOCK_MONOTONIC, &now) == 0)
        state->sum = (uint64_t)now.tv_nsec;
    else if (is(model, "padding"))
        send_padded(lp, false);
    else if (is(model, "padding-after-call"))
        send_padded(lp, true);
    else if (is(model, "pointer"))
        prn_schedule(lp, 0, 1, &model, sizeof(void *));
    else if (is(model, "pointer-to-block"))
        prn_schedule(lp, prn_self(lp), 1, &state->block, sizeof state->block);
    else if (is(model, "pointer-in-state"))
        state->kept = model;
    else if (is(model, "padding-by-state") && state->queued.kind)
        prn_schedule(lp, 0, 1, &state->queued, sizeof state->queued);
    else if (is(model, "padding-by-state") || is(model, "harmless"))
        copy_padded(&state->queued);
}

static __attribute__((noinline)) size_t recurse(size_t depth)
{
    volatile size_t frame[64] = {depth};
    return depth == zero ? 0 : recurse(depth + 1) + frame[0];
}

static void crash(const struct mistaken *model, struct state *state)
{
    if (is(model, "null"))
        state->sum = *(volatile uint64_t *)zero;
    else if (is(model, "abort"))
        abort();
    else if (is(model, "recursion"))
        state->sum = recurse(1);
    while (is(model, "loop") && !zero)
        continue;
}

static bool is_due(const struct prn_event *event)
{
    return event->time > FIRST_TIME || (event->time == FIRST_TIME && event->lp >= FIRST_LP);
}

static void event(prn_lp *lp, void *memory, const struct prn_event *event)
{
    struct mistaken *model = (struct mistaken *)prn_shared(lp);
    struct state *state = memory;
    if (event->size != sizeof state->events || event->sender != event->lp ||
        *(const uint64_t *)event->payload != state->events)
        return;
    prn_keep(lp, memory, offsetof(struct state, ring));
    state->events++;
    if (is_due(event)) {
        write_elsewhere(model, state, event);
        be_unrepeatable(lp, model, state);
    }
    if (event->time == FIRST_TIME && event->lp == FIRST_LP)
        crash(model, state);
    prn_schedule(lp, event->lp, 1, &state->events, sizeof state->events);
}

static void reverse(prn_lp *lp, void *memory, const struct prn_event *event)
{
    struct state *state = memory;
    if (event->kept)
        memcpy(state, event->kept, event->kept_size);
    state->sum += is(prn_shared(lp), "reverse") && is_due(event);
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    if (is(prn_shared(lp), "global-in-commit") && is_due(event))
        ((volatile uint64_t *)events_seen)[0]++;
}

static void finish(prn_lp *lp, const void *memory)
{
    if (is(prn_shared(lp), "global-in-finish") && prn_self(lp) >= FIRST_LP)
        ((volatile uint64_t *)events_seen)[0]++;
    free(((const struct state *)memory)->from_malloc);
}

static int report(prn_sim *sim, void *shared)
{
    struct timespec now;
    if (is(shared, "result") && clock_gettime(CLOCK_MONOTONIC, &now) == 0)
        prn_result(sim, "nanoseconds", (double)now.tv_nsec);
    return PRN_OK;
}

static void cleanup(void *shared)
{
    struct mistaken *model = shared;
    free(model->link ? model->link->counts : NULL);
    free(model->link);
    free(model->table);
}

int main(int argc, char **argv)
{
    static const struct prn_model MISTAKEN = {
        .size = sizeof MISTAKEN,
        .name = "mistaken",
        .options = OPTIONS,
        .shared_size = sizeof(struct mistaken),
        .setup = setup,
        .start = start,
        .event = event,
        .reverse = reverse,
        .commit = commit,
        .finish = finish,
        .report = report,
        .cleanup = cleanup,
    };
    return prn_main(&MISTAKEN, argc, argv);
}
