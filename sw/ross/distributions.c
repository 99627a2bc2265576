/* The textbook methods (Law and Kelton, chapter 8). To give ROSS's numbers they must also round as
 * ROSS does, so they use the C library's functions, and no expression here may be rearranged. */
#include "ross/clcg4.h"

long tw_rand_integer(tw_rng_stream *stream, long low, long high)
{
    long end = high + (high < LONG_MAX);
    return end > low ? low + (long)(clcg4_next(stream) * (double)(end - low)) : 0;
}

unsigned long tw_rand_ulong(tw_rng_stream *stream, unsigned long low, unsigned long high)
{
    unsigned long end = high + (high < ULONG_MAX);
    return end >= low ? low + (unsigned long)(clcg4_next(stream) * (double)(end - low)) : 0;
}

double tw_rand_exponential(tw_rng_stream *stream, double mean)
{
    return -mean * log(clcg4_next(stream));
}

double tw_rand_pareto(tw_rng_stream *stream, double shape, double scale)
{
    return scale / pow(clcg4_next(stream), 1 / shape);
}

double tw_rand_weibull(tw_rng_stream *stream, double mean, double shape)
{
    return mean / tgamma(1 + 1 / shape) * pow(-log(clcg4_next(stream)), 1 / shape);
}

long tw_rand_binomial(tw_rng_stream *stream, long trials, double success)
{
    long successes = 0;
    while (trials-- > 0)
        successes += clcg4_next(stream) <= success;
    return successes;
}

long tw_rand_geometric(tw_rng_stream *stream, double success)
{
    for (long trials = 1;; trials++)
        if (clcg4_next(stream) <= success)
            return trials;
}

long tw_rand_poisson(tw_rng_stream *stream, double mean)
{
    double limit = exp(-mean), product = 1;
    if (limit == 0)
        tw_error(TW_LOC, "tw_rand_poisson() would never end for a mean of %g", mean);
    for (long arrivals = 0;; arrivals++) {
        product *= clcg4_next(stream);
        if (product < limit)
            return arrivals;
    }
}

/* Cheng's method GB, for a shape above 1. */
static double gamma_by_cheng(tw_rng_stream *stream, double shape)
{
    const double a = 1 / sqrt(2 * shape - 1), theta = 4.5;
    for (;;) {
        double u1 = clcg4_next(stream), u2 = clcg4_next(stream);
        double v = a * log(u1 / (1 - u1)), y = shape * exp(v), z = u1 * u1 * u2;
        double w = shape - log(4) + (shape + 1 / a) * v - y;
        if (w + (1 + log(theta)) - theta * z >= 0 || w >= log(z))
            return y;
    }
}

/* Ahrens and Dieter's method GS, for a shape below 1. */
static double gamma_by_ahrens_and_dieter(tw_rng_stream *stream, double shape)
{
    const double b = (M_E + shape) / M_E;
    for (;;) {
        double p = b * clcg4_next(stream);
        double y = p <= 1 ? pow(p, 1 / shape) : -log((b - p) / shape);
        if (clcg4_next(stream) <= (p <= 1 ? exp(-y) : pow(y, shape - 1)))
            return y;
    }
}

double tw_rand_gamma(tw_rng_stream *stream, double shape, double scale)
{
    if (shape == 1)
        return tw_rand_exponential(stream, scale);
    return scale * (shape > 1 ? gamma_by_cheng : gamma_by_ahrens_and_dieter)(stream, shape);
}

/* Box and Muller's method: a pair of numbers gives a sine now, and a cosine the next time. */
double tw_rand_normal01(tw_rng_stream *stream, unsigned int *draws)
{
    bool fresh = !stream->tw_normal_flipflop;
    stream->tw_normal_flipflop = fresh;
    *draws = fresh ? 2 : 0;
    if (fresh) {
        stream->tw_normal_u1 = clcg4_next(stream);
        stream->tw_normal_u2 = clcg4_next(stream);
    }
    double radius = sqrt(-2 * log(stream->tw_normal_u1)), angle = tw_opi * stream->tw_normal_u2;
    return radius * (fresh ? sin(angle) : cos(angle));
}

double tw_rand_normal_sd(tw_rng_stream *stream, double mean, double deviation, unsigned int *draws)
{
    return mean + deviation * tw_rand_normal01(stream, draws);
}

double tw_rand_lognormal(tw_rng_stream *stream, double mean, double deviation, unsigned int *draws)
{
    return exp(tw_rand_normal_sd(stream, mean, deviation, draws));
}
