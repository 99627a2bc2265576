/* Each LP's random stream is Philox of (its number, how often it has drawn), keyed by the seed. So
 * the stream's whole state is one counter, and no two LPs' streams overlap. */
#include "engine/lp.h"
#include "engine/ziggurat.h"

#include <Random123/philox.h>
#include <math.h>
#include <prn/math.h>

/* One more than the fewest with which its authors saw it pass BigCrush. */
enum { PHILOX_ROUNDS = 7 };

static inline uint64_t draw(prn_lp *lp)
{
    if (lp->has_spare_random && lp->handler <= IN_EVENT) {
        lp->has_spare_random = false;
        return lp->spare_random;
    }
    uint64_t draws = lp_may_change(lp, "prn_random") ? lp->lp->draws++ : lp->spare_random;
    philox2x64_ctr_t counter = {{draws, lp->id}};
    philox2x64_key_t key = {{worker_of(lp)->sim->seed}};
    philox2x64_ctr_t words = philox2x64_R(PHILOX_ROUNDS, counter, key);
    lp->spare_random = words.v[1];
    lp->has_spare_random = true;
    return words.v[0];
}

static inline double fraction(uint64_t bits)
{
    return (double)(int64_t)(bits >> 11) * 0x1p-53;
}

static inline double uniform(prn_lp *lp)
{
    return fraction(draw(lp));
}

uint64_t prn_random(prn_lp *lp)
{
    return draw(lp);
}

double prn_uniform(prn_lp *lp)
{
    return uniform(lp);
}

/* Lemire's method: multiply, and draw again in the few cases that would give a bias. */
uint64_t prn_below(prn_lp *lp, uint64_t bound)
{
    if (!bound) {
        prn_raise(lp, "prn_below() needs a bound above 0");
        return 0;
    }
    __uint128_t product = (__uint128_t)draw(lp) * bound;
    while (UNLIKELY((uint64_t)product < bound) && (uint64_t)product < -bound % bound)
        product = (__uint128_t)draw(lp) * bound;
    return (uint64_t)(product >> 64);
}

#ifdef __x86_64__
typedef __float128 quadruple;
#else
typedef long double quadruple;
#endif
// NOLINTNEXTLINE(readability-redundant-declaration): glibc hides it from clang
quadruple logf128(quadruple x);

/* Correctly rounded, which is what glibc's log() nearly always gives too. So the tail of the
 * exponential has the bits that it had in release 1.0. It is slow, but rare. */
static double rounded_log(double x)
{
    return (double)logf128(x);
}

double prn_exponential(prn_lp *lp, double mean)
{
    for (;;) {
        uint64_t bits = draw(lp);
        const double *width = ZIGGURAT_WIDTHS + bits % ZIGGURAT_LAYERS;
        double x = fraction(bits) * width[0];
        if (LIKELY(x < width[1]))
            return mean * x;
        if (width == ZIGGURAT_WIDTHS)
            return mean * (width[1] - rounded_log(1 - uniform(lp)));
        double floor = prn_exp(-width[0]);
        if (floor + uniform(lp) * (prn_exp(-width[1]) - floor) < prn_exp(-x))
            return mean * x;
    }
}

/* Box and Muller. */
double prn_normal(prn_lp *lp, double mean, double deviation)
{
    double radius = sqrt(prn_exponential(lp, 2));
    return mean + deviation * radius * prn_cos(2 * M_PI * uniform(lp));
}

static bool within(prn_lp *lp, const char *what, double value, double above, double most)
{
    if (value > above && value <= most)
        return true;
    prn_raise(lp, "%s cannot be %g", what, value);
    return false;
}

/* Marsaglia and Tsang. */
double prn_gamma(prn_lp *lp, double shape, double scale)
{
    if (!within(lp, "the shape of prn_gamma()", shape, 0, 1e15))
        return 0;
    if (shape < 1) {
        scale *= prn_pow(1 - uniform(lp), 1 / shape);
        shape += 1;
    }
    double d = shape - 1.0 / 3;
    for (;;) {
        double x = prn_normal(lp, 0, 1);
        double root = 1 + x / sqrt(9 * d);
        double v = root * root * root;
        if (v > 0 && prn_log(1 - uniform(lp)) < x * x / 2 + d - d * v + d * prn_log(v))
            return scale * d * v;
    }
}

double prn_weibull(prn_lp *lp, double shape, double scale)
{
    if (!within(lp, "the shape of prn_weibull()", shape, 0, INFINITY))
        return 0;
    return scale * prn_pow(prn_exponential(lp, 1), 1 / shape);
}

/* Counts the arrivals of a unit process until `mean`. A gamma variate skips many at once, and a
 * beta variate halves those that overshot (Knuth, 3.4.1). */
uint64_t prn_poisson(prn_lp *lp, double mean)
{
    enum { FEW = 16 };
    if (mean == 0 || !within(lp, "the mean of prn_poisson()", mean, 0, 1e15))
        return 0;
    uint64_t count = 0;
    uint64_t overshot = 0; /* arrivals known to lie evenly over (0, span) */
    double span = 0;
    while (mean > FEW && !overshot) {
        uint64_t skipped = (uint64_t)(mean * 7 / 8);
        span = prn_gamma(lp, (double)skipped, 1);
        if (span < mean) {
            count += skipped;
            mean -= span;
        } else {
            overshot = skipped - 1;
        }
    }
    if (!overshot) {
        while ((mean -= prn_exponential(lp, 1)) > 0)
            count++;
        return count;
    }
    while (overshot) {
        uint64_t rank = overshot / 2 + 1;
        double below = prn_gamma(lp, (double)rank, 1);
        double middle = span * below / (below + prn_gamma(lp, (double)(overshot + 1 - rank), 1));
        if (middle < mean) {
            count += rank;
            overshot -= rank;
            mean -= middle;
            span -= middle;
        } else {
            overshot = rank - 1;
            span = middle;
        }
    }
    return count;
}

uint64_t prn_geometric(prn_lp *lp, double success)
{
    if (!within(lp, "the probability of prn_geometric()", success, 0, 1) || success == 1)
        return 0;
    return (uint64_t)fmin(prn_exponential(lp, -1 / prn_log1p(-success)), 0x1p63);
}
