/* Random streams. They give ROSS's numbers, bit for bit. */
#ifndef PRN_ROSS_RANDOM_H
#define PRN_ROSS_RANDOM_H

#include "ross-base.h"

#include <stdio.h>

PRN_ROSS_BEGIN

typedef int32_t *tw_seed; /* four numbers */

/* A family of streams, in the notation of L'Ecuyer and Andres. Streams lie 2^(v + w) numbers apart,
 * and each is cut into segments of 2^w. */
typedef struct tw_rng {
    int32_t aw[4], avw[4]; /* the multipliers that leap over a segment, and over a stream */
    int32_t seed[4];       /* of stream 0 */
} tw_rng;

typedef struct tw_rng_stream {
    unsigned long count;               /* numbers drawn, less those that were given back */
    int32_t Ig[4], Lg[4], Cg[4];       /* the seed at the start, at this segment's start, and now */
    double tw_normal_u1, tw_normal_u2; /* the pair behind the last normal variate */
    int tw_normal_flipflop;            /* whether that pair has one more to give */
} tw_rng_stream;

typedef enum SeedType { InitialSeed, LastSeed, NewSeed } SeedType;

tw_rng *tw_rand_init(uint32_t v, uint32_t w);
/* Makes `stream` the family's stream number `id`. Here and below, NULL is the PE's family. */
void tw_rand_initial_seed(tw_rng_stream *stream, tw_lpid id, tw_rng *family);
void rng_set_seed(tw_rng_stream *stream, uint32_t *seed, tw_rng *family);
void rng_init_generator(tw_rng_stream *stream, SeedType where, tw_rng *family);
void rng_get_state(tw_rng_stream *stream, uint32_t *seed);
void rng_write_state(tw_rng_stream *stream, FILE *file);

/* The next number, between 0 and 1; and a step back, which returns the one before the last. */
double rng_gen_val(tw_rng_stream *stream);
double rng_gen_reverse_val(tw_rng_stream *stream);
#define tw_rand_unif(stream) rng_gen_val(stream)
#define tw_rand_reverse_unif(stream) rng_gen_reverse_val(stream)

/* Each of these draws one number. An empty range draws none, and gives 0. */
long tw_rand_integer(tw_rng_stream *stream, long low, long high);
unsigned long tw_rand_ulong(tw_rng_stream *stream, unsigned long low, unsigned long high);
double tw_rand_exponential(tw_rng_stream *stream, double mean);
double tw_rand_pareto(tw_rng_stream *stream, double shape, double scale);
double tw_rand_weibull(tw_rng_stream *stream, double mean, double shape);

/* These draw several. The stream's `count` tells how many, and so does `draws`. */
long tw_rand_binomial(tw_rng_stream *stream, long trials, double success);
long tw_rand_geometric(tw_rng_stream *stream, double success);
long tw_rand_poisson(tw_rng_stream *stream, double mean);
double tw_rand_gamma(tw_rng_stream *stream, double shape, double scale);
double tw_rand_normal01(tw_rng_stream *stream, unsigned int *draws);
double tw_rand_normal_sd(tw_rng_stream *stream, double mean, double deviation, unsigned int *draws);
double tw_rand_lognormal(tw_rng_stream *stream, double mean, double deviation, unsigned int *draws);

#define tw_opi 6.28318530718 /* 2 pi, to the digits that ROSS's normal variates depend on */

PRN_ROSS_END

#endif
