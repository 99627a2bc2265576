/* Small models that each press on one part of the engine, chosen with --shape. */
#include <prn/math.h>
#include <prn/sim.h>
#include <stdio.h>
#include <string.h>

enum shape { HUB, BACKLOG, DRAWS, RECORDS, READER, SHAPES };
static const char *const NAMES[SHAPES] = {"hub", "backlog", "draws", "records", "reader"};
enum { HUB_ROUNDS = 3, LONG_LOOKAHEAD = 1000000000 };

struct lopsided {
    enum shape shape;
    uint32_t size;
    prn_time delay;
    uint64_t collected;
};

static const struct prn_option OPTIONS[] = {
    {"shape", "NAME", NULL,
     "hub: LP 0 asks all others, and they answer; backlog: many events wait on a short link beside "
     "a long one; draws: payloads from every distribution; records: three LPs write one at each "
     "tick; reader: setup reads a file"},
    {"size", "N", "1000", "how many LPs or events"},
    {0},
};

static prn_time read_delay(void)
{
    FILE *file = fopen("delay.txt", "r");
    if (!file && !(file = fopen(".delay/now.txt", "r")))
        return 1;
    int digit = fgetc(file);
    fclose(file);
    return (prn_time)(digit - '0');
}

static int setup(prn_sim *sim, void *shared)
{
    struct lopsided *model = shared;
    const char *name = prn_text(sim, "shape");
    while (name && model->shape < SHAPES && strcmp(name, NAMES[model->shape]) != 0)
        model->shape++;
    if (!name || model->shape == SHAPES)
        return prn_refuse(sim, "--shape names no shape");
    model->size = (uint32_t)prn_integer(sim, "size", 2, PRN_MAX_LPS);
    model->delay = model->shape == READER ? read_delay() : 1;
    prn_declare_lps(sim, model->shape == HUB ? model->size : 3, sizeof(uint64_t));
    prn_declare_time(sim, 1, model->shape == HUB ? 2 * HUB_ROUNDS + 2 : model->size + 2);

    for (uint32_t lp = 1; model->shape == HUB && lp < model->size; lp++) {
        prn_declare_link(sim, 0, lp, 1);
        prn_declare_link(sim, lp, 0, 1);
    }
    if (model->shape == BACKLOG) {
        prn_declare_link(sim, 0, 1, 1);
        prn_declare_link(sim, 1, 0, 1);
        prn_declare_link(sim, 0, 2, LONG_LOOKAHEAD);
    }
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    const struct lopsided *model = prn_shared(lp);
    if (prn_self(lp) && model->shape != RECORDS)
        return;
    prn_schedule(lp, prn_self(lp), 1, NULL, 0);
    for (uint32_t i = 1; model->shape == BACKLOG && i <= model->size; i++)
        prn_schedule(lp, 1, i, NULL, 0);
}

static void send_draws(prn_lp *lp)
{
    double x = prn_uniform(lp);
    double draws[] = {prn_exp(x),    prn_expm1(x), prn_log(x), prn_log1p(x), prn_log10(x),
                      prn_pow(x, x), prn_sin(x),   prn_cos(x), prn_tan(x),   prn_atan2(x, 0.5)};
    draws[0] += prn_exponential(lp, 1);
    draws[1] += prn_normal(lp, 0, 1);
    draws[2] += prn_gamma(lp, 0.3, 1);
    draws[3] += prn_weibull(lp, 1.7, 1);
    draws[4] += (double)prn_poisson(lp, 100);
    draws[5] += (double)prn_geometric(lp, 0.01);
    prn_schedule(lp, 0, 1, draws, sizeof draws);
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    const struct lopsided *model = prn_shared(lp);
    uint64_t *seen = state;
    if (model->shape == DRAWS) {
        send_draws(lp);
    } else if (model->shape == RECORDS || model->shape == READER) {
        prn_schedule(lp, event->lp, model->delay, NULL, 0);
    } else if (model->shape == HUB && event->lp) {
        prn_schedule(lp, 0, 1, NULL, 0);
    } else if (model->shape == HUB && (*seen)++ % (model->size - 1) == 0) {
        for (uint32_t to = 1; to < model->size; to++)
            prn_schedule(lp, to, 1, NULL, 0);
    }
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    const struct lopsided *model = prn_shared(lp);
    for (uint64_t half = 0; model->shape == RECORDS && half < 2; half++) {
        uint64_t record[32] = {((event->time - 1) * 3 + event->lp) * 2 + half};
        prn_record(lp, record, sizeof record);
    }
}

static void collect(prn_sim *sim, void *shared, const struct prn_event *record)
{
    struct lopsided *model = shared;
    if (*(const uint64_t *)record->payload != model->collected++)
        prn_refuse(sim, "a record came out of order");
}

static int report(prn_sim *sim, void *shared)
{
    prn_result(sim, "records", (double)((const struct lopsided *)shared)->collected);
    return PRN_OK;
}

int main(int argc, char **argv)
{
    static const struct prn_model LOPSIDED = {
        .size = sizeof LOPSIDED,
        .name = "lopsided",
        .options = OPTIONS,
        .shared_size = sizeof(struct lopsided),
        .setup = setup,
        .start = start,
        .event = event,
        .commit = commit,
        .collect = collect,
        .report = report,
    };
    return prn_main(&LOPSIDED, argc, argv);
}
