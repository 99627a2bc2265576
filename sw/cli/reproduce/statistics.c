#include "cli/reproduce/statistics.h"

#include "support/student.h"

#include <math.h>

static const double ABOUT = 1.25, SAME = 1.1, MUCH = 1.5;

const char RULES[] =
    "Ours is a mean over seeds, with its 95% confidence interval. A claim is reproduced if all of "
    "that interval is in the accepted range, not reproduced if none of it is, and otherwise "
    "inconclusive. The range follows from the paper's words by fixed rules: a figure holds within "
    "a factor of 1.25, and \"over 8\" is the figures from 8 to 9. A ratio is \"the same\" within a "
    "factor of 1.1, \"more\" above 1, and \"much more\" from 1.5. \"Close to none\" is a count up "
    "to 0.5, or a share up to 10%. A row that the paper has no answer to is only measured.";

struct sample constant(double value)
{
    struct sample sample = {.count = MOST_SEEDS};
    for (size_t i = 0; i < MOST_SEEDS; i++)
        sample.values[i] = value;
    return sample;
}

static struct sample combine(struct sample a, char operation, struct sample b)
{
    struct sample result = {.count = a.count < b.count ? a.count : b.count};
    for (size_t i = 0; i < result.count; i++) {
        double x = a.values[i], y = b.values[i];
        result.values[i] = operation == '+'   ? x + y
                           : operation == '-' ? x - y
                           : operation == '*' ? x * y
                                              : x / y;
    }
    return result;
}

struct sample sum(struct sample a, struct sample b)
{
    return combine(a, '+', b);
}

struct sample difference(struct sample a, struct sample b)
{
    return combine(a, '-', b);
}

struct sample product(struct sample a, struct sample b)
{
    return combine(a, '*', b);
}

struct sample ratio(struct sample a, struct sample b)
{
    return combine(a, '/', b);
}

double mean(struct sample sample)
{
    return mean_of(sample.values, sample.count);
}

double margin(struct sample sample)
{
    return margin_of(sample.values, sample.count);
}

size_t lowest(const struct sample *samples, size_t count)
{
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        best = mean(samples[i]) < mean(samples[best]) ? i : best;
    return best;
}

size_t highest(const struct sample *samples, size_t count)
{
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        best = mean(samples[i]) > mean(samples[best]) ? i : best;
    return best;
}

struct range exactly(double figure)
{
    return (struct range){figure, figure};
}

struct range about(double figure)
{
    return between(figure, figure);
}

struct range over(double figure)
{
    return between(figure, figure + 1);
}

struct range between(double low, double high)
{
    return (struct range){low / ABOUT, high * ABOUT};
}

struct range at_most(double bound)
{
    return (struct range){-INFINITY, bound};
}

struct range at_least(double bound)
{
    return (struct range){bound, INFINITY};
}

struct range same(void)
{
    return (struct range){1 / SAME, SAME};
}

/* A tie is neither more nor less, even where rounding tips it. */
static const double TIE = 1e-9;

struct range more(void)
{
    return at_least(1 + TIE);
}

struct range less(void)
{
    return at_most(1 - TIE);
}

struct range much_more(void)
{
    return at_least(MUCH);
}

struct range much_less(void)
{
    return at_most(1 / MUCH);
}

enum verdict judge(struct sample sample, struct range range)
{
    double low = mean(sample) - margin(sample), high = mean(sample) + margin(sample);
    if (low >= range.least && high <= range.most)
        return REPRODUCED;
    return high < range.least || low > range.most ? NOT_REPRODUCED : INCONCLUSIVE;
}
