#include "engine/optimism/throttle.h"

enum {
    NARROWEST = 32,
    WIDEST = 1 << 12, /* more steps would not stay in the cache */
    UNHELD = 1 << 14,
    MOST_COPIED = 32 << 20,
    SHORTEST_TRIAL = 512, /* events */
    /* Events undone for each window's worth that is executed. Widening saves a fixed cost for each
     * window, of about this many events, so a wide window must waste a smaller share. */
    LITTLE_UNDONE = 3,
    MUCH_UNDONE = 8,
};

static size_t clamp(size_t value, size_t least, size_t most)
{
    return value < least ? least : value > most ? most : value;
}

void throttle_open(struct throttle *throttle, const struct worker *worker)
{
    const prn_sim *sim = worker->sim;
    size_t fixed = sim->tuning.optimism == AUTO ? 0 : (size_t)sim->tuning.optimism;
    /* One LP on each simulated processor is the papers' machine, whose Time Warp is not held. */
    if (!fixed && worker->simulated && sim->lps <= worker->nodes)
        fixed = UNHELD;

    /* The budget sees memory a little late, so all windows together stay well within its margin. */
    size_t step_bytes = (size_t)(sim->lp_bytes / sim->lps) + 4 * sizeof(struct event);
    size_t share = sim->memory / 8 / worker->nodes;
    *throttle = (struct throttle){.most = clamp(share / step_bytes, 1, fixed ? fixed : WIDEST),
                                  .most_copied = clamp(share, 0, MOST_COPIED)};
    throttle->cramped = sim->memory_is_set && throttle->most < (fixed ? fixed : WIDEST);
    throttle->least = clamp(fixed ? fixed : NARROWEST, 1, throttle->most);
    throttle->window = clamp(worker->queue.count / 8, throttle->least, throttle->most);
}

void throttle_adapt(struct throttle *throttle, unsigned ran, uint64_t undone)
{
    throttle->ran += ran;
    if (throttle->ran < SHORTEST_TRIAL + 4 * throttle->window)
        return;
    uint64_t wasted = throttle->window * (undone - throttle->undone_before) / throttle->ran;
    size_t window = throttle->window;
    if (wasted >= MUCH_UNDONE)
        window -= window / 4;
    else if (wasted < LITTLE_UNDONE && throttle->held_back)
        window += window / 8 + 1;
    throttle->window = clamp(window, throttle->least, throttle->most);
    throttle->held_back = false;
    throttle->ran = 0;
    throttle->undone_before = undone;
}
