/* One step of the generator, inline for the distributions. */
#ifndef ROSS_CLCG4_H
#define ROSS_CLCG4_H

#include <ross.h>

static const uint64_t CLCG4_A[4] = {45991, 207707, 138556, 49689};
static const uint64_t CLCG4_M[4] = {2147483647, 2147483543, 2147483423, 2147483323};

/* The output is x0/m0 - x1/m1 + x2/m2 - x3/m3, modulo 1. It is reduced after each term, since that
 * decides the rounding; and by a table, since no branch could be predicted. */
static inline double clcg4_step(tw_rng_stream *stream, const uint64_t multipliers[4])
{
    static const double ONE_IF[2] = {0, 1};
    double u = 0;
#pragma GCC unroll 4
    for (int j = 0; j < 4; j++) {
        stream->Cg[j] = (int32_t)(multipliers[j] * (uint32_t)stream->Cg[j] % CLCG4_M[j]);
        double share = stream->Cg[j] * (1.0 / (double)CLCG4_M[j]);
        u = j % 2 ? u - share : u + share;
        if (j > 0)
            u = j % 2 ? u + ONE_IF[u < 0] : u - ONE_IF[u >= 1];
    }
    return u;
}

static inline double clcg4_next(tw_rng_stream *stream)
{
    stream->count++;
    return clcg4_step(stream, CLCG4_A);
}

#endif
