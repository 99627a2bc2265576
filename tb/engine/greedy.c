/* Small models that each ask for too much memory, or misuse it, chosen with --shape. */
#include <prn/sim.h>
#include <string.h>

enum shape { FLOOD, BURST, HOARD, OVERRUN, STALE, RING, SHAPES };
static const char *const NAMES[SHAPES] = {"flood", "burst", "hoard", "overrun", "stale", "ring"};
enum { LPS = 100, FLOODS = 30, SLOW_LOOPS = 20000, BLOCK = 24 };

struct greedy {
    enum shape shape;
    unsigned known; /* LPs that this process was told of */
};

static const struct prn_option OPTIONS[] = {
    {"shape", "NAME", NULL,
     "flood: LP 0 sends large events faster than the others take them; burst: one event sends for "
     "ever; hoard: events allocate for ever; overrun and stale: a write past a block, and to a "
     "released one; ring: each process declares only its own LPs' links"},
    {0},
};

static int setup(prn_sim *sim, void *shared)
{
    struct greedy *model = shared;
    const char *name = prn_text(sim, "shape");
    while (name && model->shape < SHAPES && strcmp(name, NAMES[model->shape]) != 0)
        model->shape++;
    if (!name || model->shape == SHAPES)
        return prn_refuse(sim, "--shape names no shape");
    prn_declare_lps(sim, LPS, 0);
    prn_declare_time(sim, 1, model->shape == HOARD ? 1e9 : model->shape == RING ? 400 : FLOODS);
    if (model->shape == FLOOD)
        prn_declare_lookahead(sim, 1);
    for (uint32_t lp = 1; model->shape == FLOOD && lp < LPS; lp++)
        prn_declare_node(sim, lp, prn_sim_nodes(sim) - 1);
    for (uint32_t lp = 0; model->shape == RING && lp < LPS; lp++) {
        if (!prn_is_local(sim, lp))
            continue;
        prn_declare_link(sim, lp, (lp + 1) % LPS, 1 + lp / 10);
        model->known++;
    }
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    if (prn_self(lp) == 0 || ((const struct greedy *)prn_shared(lp))->shape == RING)
        prn_schedule(lp, prn_self(lp), 1, NULL, 0);
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    static const unsigned char LARGE[PRN_MAX_PAYLOAD];
    (void)state;
    enum shape shape = ((const struct greedy *)prn_shared(lp))->shape;
    if (shape == RING) {
        prn_schedule(lp, (event->lp + 1) % LPS, 1 + event->lp / 10 + prn_below(lp, 3), NULL, 0);
        return;
    }
    for (volatile int loops = 0; event->lp && loops < SLOW_LOOPS;)
        loops++;
    if (event->lp)
        return;
    for (uint32_t i = 1; i < (shape == FLOOD ? LPS : shape == BURST ? 100000 : 0); i++)
        prn_schedule(lp, 1 + i % (LPS - 1), 1, LARGE, sizeof LARGE);
    volatile unsigned char *block = prn_alloc(lp, shape == HOARD ? 1 << 20 : BLOCK);
    if (shape == STALE)
        prn_release(lp, (void *)block);
    block[shape == OVERRUN ? BLOCK : 0] = 1;
    prn_schedule(lp, 0, 1, NULL, 0);
}

static int report(prn_sim *sim, void *shared)
{
    prn_result(sim, "known", ((const struct greedy *)shared)->known);
    return PRN_OK;
}

int main(int argc, char **argv)
{
    static const struct prn_model GREEDY = {
        .size = sizeof GREEDY,
        .name = "greedy",
        .options = OPTIONS,
        .shared_size = sizeof(struct greedy),
        .setup = setup,
        .start = start,
        .event = event,
        .report = report,
    };
    return prn_main(&GREEDY, argc, argv);
}
