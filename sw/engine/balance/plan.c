#include "engine/balance/plan.h"

#include "engine/placement.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MESSAGE_NS = 35,     /* for the sender, and again for the receiver */
    SHARED_LINE_NS = 40, /* for an event whose LP shares a cache line with another node's */
    SHARED_BYTES = 128,
    RANGE_BINS = 4096,
    MOST_SINGLES = 32,
};

struct plan {
    enum { AS_IT_IS, AS_IT_BEGAN, RANGES, DEALT } kind;
    const uint16_t *node_of;
    unsigned shift;              /* DEALT: runs of 2^shift LPs go to the nodes in turn */
    uint16_t of_bin[RANGE_BINS]; /* RANGES: by slot >> shift */
    unsigned singles;            /* exceptions, for LPs that are heavy on their own */
    struct single {
        uint32_t slot, node;
    } single[MOST_SINGLES];
};

struct cost {
    double busiest, mean; /* each summed over the windows */
};

static unsigned node_by_rule(const struct plan *plan, const struct plan_input *input, uint32_t slot)
{
    if (plan->kind == AS_IT_IS)
        return plan->node_of[slot];
    if (plan->kind == AS_IT_BEGAN)
        return slot_owner(input->first, input->nodes, slot);
    return plan->kind == DEALT ? (slot >> plan->shift) % input->nodes
                               : plan->of_bin[slot >> plan->shift];
}

static unsigned active_node(const struct plan *plan, const struct plan_input *input, uint32_t slot)
{
    unsigned node = node_by_rule(plan, input, slot);
    for (unsigned i = 0; i < plan->singles; i++)
        node = plan->single[i].slot == slot ? plan->single[i].node : node;
    return plan_fold(node, input->nodes, input->active);
}

static bool shares_line(const struct plan *plan, const struct plan_input *input, uint32_t slot)
{
    unsigned node = node_by_rule(plan, input, slot);
    for (uint32_t next = slot + 1;
         next < input->lps && (next - slot) * input->lp_bytes <= SHARED_BYTES; next++) {
        if (node_by_rule(plan, input, next) != node)
            return true;
    }
    return false;
}

/* `totals`, unless NULL, gets each active node's load. */
static struct cost cost_of(const struct plan *plan, const struct plan_input *input, double *totals)
{
    float loads[PLAN_WINDOWS * PRN_MAX_NODES];
    memset(loads, 0, sizeof *loads * PLAN_WINDOWS * input->active);
    for (const struct plan_sample *sample = input->samples; sample < input->samples + input->count;
         sample++) {
        float *window = loads + sample->window * input->active;
        unsigned to = active_node(plan, input, sample->target);
        unsigned from = active_node(plan, input, sample->sender);
        float message = from != to ? MESSAGE_NS * sample->events : 0;
        window[to] += sample->ns * sample->events + message;
        window[from] += message;
        if (shares_line(plan, input, sample->target))
            window[to] += SHARED_LINE_NS * sample->events;
    }

    struct cost cost = {0};
    for (unsigned window = 0; window < PLAN_WINDOWS; window++) {
        double busiest = 0;
        for (unsigned node = 0; node < input->active; node++) {
            double load = loads[window * input->active + node];
            busiest = fmax(busiest, load);
            cost.mean += load / input->active;
            if (totals)
                totals[node] = load + (window ? totals[node] : 0);
        }
        cost.busiest += busiest;
    }
    return cost;
}

double plan_imbalance(const struct plan_input *input, const uint16_t *node_of)
{
    struct plan plan = {.kind = AS_IT_IS, .node_of = node_of};
    double totals[PRN_MAX_NODES];
    double mean = cost_of(&plan, input, totals).mean;
    double busiest = 0;
    for (unsigned node = 0; node < input->active; node++)
        busiest = fmax(busiest, totals[node]);
    return mean > 0 ? busiest / mean - 1 : 0;
}

/* Ranges of equal load. */
static void plan_ranges(struct plan *plan, const struct plan_input *input)
{
    *plan = (struct plan){.kind = RANGES};
    while ((input->lps - 1) >> plan->shift >= RANGE_BINS)
        plan->shift++;
    float loads[RANGE_BINS] = {0};
    double total = 0;
    for (size_t i = 0; i < input->count; i++) {
        float load = input->samples[i].ns * input->samples[i].events;
        loads[input->samples[i].target >> plan->shift] += load;
        total += load;
    }
    double before = 0;
    for (size_t bin = 0; bin < RANGE_BINS; before += loads[bin++])
        plan->of_bin[bin] =
            (uint16_t)fmin((before + loads[bin] / 2) / total * input->nodes, input->nodes - 1);
}

/* Of the LPs on a node, the heaviest that weighs less than `most`; its load is 0 if there is none.
 * LPs that fall in one bin are told apart by a majority vote, which only a heavy one wins. */
static double find_single(const struct plan *plan, const struct plan_input *input, unsigned node,
                          double most, uint32_t *slot)
{
    struct {
        uint32_t slot;
        float load;
    } bins[RANGE_BINS] = {0};
    for (const struct plan_sample *sample = input->samples; sample < input->samples + input->count;
         sample++) {
        if (active_node(plan, input, sample->target) != node)
            continue;
        size_t bin = sample->target % RANGE_BINS;
        float load = sample->ns * sample->events;
        bins[bin].load += bins[bin].slot == sample->target ? load : -load;
        if (bins[bin].load < 0) {
            bins[bin].slot = sample->target;
            bins[bin].load = -bins[bin].load;
        }
    }
    double heaviest = 0;
    for (size_t bin = 0; bin < RANGE_BINS; bin++) {
        if (bins[bin].load > heaviest && bins[bin].load < most) {
            heaviest = bins[bin].load;
            *slot = bins[bin].slot;
        }
    }
    return heaviest;
}

/* Moves single LPs from the busiest node to the least busy, while each makes a clear difference.
 * Returns what the plan then costs. */
static double add_singles(struct plan *plan, const struct plan_input *input)
{
    const double least_share = 0.02;
    double totals[PRN_MAX_NODES];
    double cost = cost_of(plan, input, totals).busiest;
    while (plan->singles < MOST_SINGLES) {
        unsigned from = 0;
        unsigned to = 0;
        for (unsigned node = 1; node < input->active; node++) {
            from = totals[node] > totals[from] ? node : from;
            to = totals[node] < totals[to] ? node : to;
        }
        uint32_t slot = 0;
        if (find_single(plan, input, from, (totals[from] - totals[to]) * 0.75, &slot) <=
            least_share * cost)
            break;
        plan->single[plan->singles++] =
            (struct single){slot, (to * input->nodes + input->active - 1) / input->active};
        double tried = cost_of(plan, input, totals).busiest;
        if (tried > cost) {
            plan->singles--;
            break;
        }
        cost = tried;
    }
    return cost;
}

/* The plans come in the order of their messages, which cost more than samples show. So a later one
 * must be clearly better. */
static void consider(const struct plan *tried, const struct plan_input *input, struct plan *best,
                     double *least)
{
    const double margin = 0.97;
    double cost = cost_of(tried, input, NULL).busiest;
    if (cost < *least * margin) {
        *best = *tried;
        *least = cost;
    }
}

bool plan_improve(const struct plan_input *input, double least_gain, uint16_t *node_of)
{
    struct plan best = {.kind = AS_IT_IS, .node_of = node_of};
    double present = cost_of(&best, input, NULL).busiest;
    if (!(present > 0))
        return false;
    double least = add_singles(&best, input);

    struct plan tried = {.kind = AS_IT_BEGAN};
    consider(&tried, input, &best, &least);
    plan_ranges(&tried, input);
    consider(&tried, input, &best, &least);
    tried.kind = DEALT;
    for (tried.shift = 32 - (unsigned)__builtin_clz(input->lps); tried.shift-- > 0;)
        consider(&tried, input, &best, &least);
    if (best.kind != AS_IT_IS)
        least = add_singles(&best, input);
    if (least > present * (1 - least_gain))
        return false;

    for (uint32_t slot = 0; best.kind != AS_IT_IS && slot < input->lps; slot++)
        node_of[slot] = (uint16_t)node_by_rule(&best, input, slot);
    for (unsigned i = 0; i < best.singles; i++)
        node_of[best.single[i].slot] = (uint16_t)best.single[i].node;
    return true;
}
