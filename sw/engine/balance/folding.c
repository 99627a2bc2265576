#include "engine/balance/folding.h"

#include <math.h>

enum {
    TRIAL_NS = 2000000,
    TRIAL_EVENTS = 256,
    MEMORY_NS = 30000000, /* the speed that a trial must beat is that of about this long */
    LEAST_PATIENCE = 4,
    DOUBTFUL_PATIENCE = 8, /* after folding, which a passing disturbance may have caused */
    USUAL_PATIENCE = 25,
    MOST_PATIENCE = 100,
    MOST_LOSS_NS = 4000000, /* more is taken for an interruption */
};

/* More threads must be this much faster to be worth having. */
static const double WORTH = 1.03;

void folding_open(struct folding *folding, unsigned nodes)
{
    *folding = (struct folding){.nodes = nodes,
                                .active = nodes,
                                .settled = nodes,
                                .loss_ns = TRIAL_NS / 2.0,
                                .patience = USUAL_PATIENCE};
}

void folding_restart(struct folding *folding)
{
    folding->before = folding->trial = (struct throughput){0};
}

static void add(struct throughput *sum, double kept, struct throughput more)
{
    *sum = (struct throughput){kept * sum->ns + more.ns, kept * sum->events + more.events,
                               kept * sum->ticks + more.ticks, kept * sum->busy_ns + more.busy_ns};
}

static bool is_long_enough(struct throughput throughput, double move_ns)
{
    return throughput.ns >= TRIAL_NS * 0.75 + move_ns && throughput.events >= TRIAL_EVENTS;
}

static double density_of(struct throughput throughput)
{
    return throughput.events / (throughput.ticks + 1);
}

/* A trial comes early when there is a sign that it will win: threads that are mostly not busy, or a
 * model that has become much livelier while folded. */
static bool is_trial_due(const struct folding *folding, struct throughput stretch, double move_ns)
{
    double patience = folding->patience;
    if (folding->active > 1 && folding->before.busy_ns < 0.6 * folding->active * folding->before.ns)
        patience = folding->density > 0 ? patience / 2 : LEAST_PATIENCE;
    if (folding->active < folding->nodes && density_of(stretch) > 3 * folding->density)
        patience = LEAST_PATIENCE;
    return is_long_enough(folding->before, move_ns) &&
           folding->waited_ns >= patience * (folding->loss_ns + 2 * move_ns);
}

static void begin_trial(struct folding *folding, struct throughput stretch)
{
    unsigned active = folding->active;
    folding->upward = active == 1 || (folding->upward && active < folding->nodes);
    folding->active = !folding->upward              ? (active + 1) / 2
                      : 2 * active < folding->nodes ? 2 * active
                                                    : folding->nodes;
    /* Threads that together do less than one's work are best tried against one. */
    if (!folding->upward && folding->before.busy_ns < folding->before.ns)
        folding->active = 1;
    folding->density = density_of(stretch);
    folding->stretches = 0;
    folding->trial = (struct throughput){0};
}

static double gain_of(const struct folding *folding, struct throughput trial)
{
    return trial.events / trial.ns / (folding->before.events / folding->before.ns);
}

/* The first stretch runs with cold caches, and counts only if it is plain all the same. A close
 * race goes on for longer. */
static bool add_to_trial(struct folding *folding, struct throughput stretch, double move_ns)
{
    const double close = 1.3, plain = 2.5;
    add(&folding->trial, 1, stretch);
    if (!is_long_enough(folding->trial, move_ns / 2) || !(folding->before.events > 0))
        return false;
    double gain = gain_of(folding, folding->trial);
    double lead = fmax(gain, 1 / gain);
    if (folding->stretches++ > 0)
        return lead > close || folding->stretches >= (gain > 1 ? 6 : 4);
    if (lead > (folding->upward ? plain : close) && gain < 1)
        return true;
    folding->trial = (struct throughput){0};
    return false;
}

static void end_trial(struct folding *folding)
{
    struct throughput trial = folding->trial;
    double gain = gain_of(folding, trial);
    folding->loss_ns = fmin((trial.ns + TRIAL_NS) * (1 - fmin(gain, 1 / gain)), MOST_LOSS_NS);
    folding->waited_ns = 0;
    if (gain > (folding->upward ? WORTH : 1 / WORTH)) {
        bool may_go_on = folding->upward ? folding->active < folding->nodes : folding->active > 1;
        folding->patience = may_go_on         ? LEAST_PATIENCE
                            : folding->upward ? USUAL_PATIENCE
                                              : DOUBTFUL_PATIENCE;
        folding->settled = folding->active;
        folding->before = trial;
    } else {
        folding->patience = fmin(fmax(2 * folding->patience, USUAL_PATIENCE), MOST_PATIENCE);
        folding->active = folding->settled;
        folding->upward = !folding->upward;
    }
}

void folding_update(struct folding *folding, struct throughput stretch, double move_ns)
{
    if (folding_is_trying(folding)) {
        if (add_to_trial(folding, stretch, move_ns))
            end_trial(folding);
        return;
    }
    bool is_known = is_long_enough(folding->before, move_ns);
    add(&folding->before, is_known ? exp(-stretch.ns / (MEMORY_NS + 4 * move_ns)) : 1, stretch);
    folding->waited_ns += stretch.ns;
    if (is_trial_due(folding, stretch, move_ns))
        begin_trial(folding, stretch);
}
