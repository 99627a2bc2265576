/* The combined generator of L'Ecuyer and Andres, "A random number generator based on the
 * combination of four LCGs" (1997). Each component multiplies by A modulo a prime M, so it leaps
 * ahead by a power of A, and steps back by A's inverse. */
#include "ross/clcg4.h"

#include "ross/layer.h"

static const int32_t DEFAULT_SEED[4] = {11111111, 22222222, 33333333, 44444444};

/* Each is A^(M - 2), by Fermat's little theorem. */
static const uint64_t INVERSE_A[4] = {1441196816, 1463744518, 499766181, 660421676};

static int32_t times(int component, uint64_t a, uint64_t b)
{
    return (int32_t)(a * b % CLCG4_M[component]);
}

static int32_t square_repeatedly(int component, int32_t base, uint32_t count)
{
    while (count--)
        base = times(component, base, base);
    return base;
}

static int32_t valid_seed(int component, uint32_t seed)
{
    return (int32_t)ROSS_MAX(1, ROSS_MIN(seed, CLCG4_M[component] - 1));
}

static const tw_rng *family_or_default(const tw_rng *family)
{
    if (!family && !g_tw_pe)
        fail("random streams cannot be seeded before tw_init()");
    return family ? family : g_tw_pe->rng;
}

tw_rng *tw_rand_init(uint32_t v, uint32_t w)
{
    tw_rng *family = allocate(1, sizeof *family);
    for (int j = 0; j < 4; j++) {
        family->seed[j] = g_tw_rng_seed ? valid_seed(j, g_tw_rng_seed[j]) : DEFAULT_SEED[j];
        family->aw[j] = square_repeatedly(j, (int32_t)CLCG4_A[j], w);
        family->avw[j] = square_repeatedly(j, family->aw[j], v);
    }
    return family;
}

void rng_init_generator(tw_rng_stream *stream, SeedType where, tw_rng *family)
{
    for (int j = 0; j < 4; j++) {
        if (where == InitialSeed)
            stream->Lg[j] = stream->Ig[j];
        else if (where == NewSeed)
            stream->Lg[j] = times(j, stream->Lg[j], family_or_default(family)->aw[j]);
        stream->Cg[j] = stream->Lg[j];
    }
}

void rng_set_seed(tw_rng_stream *stream, uint32_t *seed, tw_rng *family)
{
    for (int j = 0; j < 4; j++)
        stream->Ig[j] = valid_seed(j, seed[j]);
    rng_init_generator(stream, InitialSeed, family);
}

void tw_rand_initial_seed(tw_rng_stream *stream, tw_lpid id, tw_rng *family)
{
    tw_rng leap = *family_or_default(family);
    for (; id; id /= 2)
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++) {
            if (id % 2)
                leap.seed[j] = times(j, leap.seed[j], leap.avw[j]);
            leap.avw[j] = times(j, leap.avw[j], leap.avw[j]);
        }
    stream->count = 0;
    rng_set_seed(stream, (uint32_t *)leap.seed, family);
}

void rng_get_state(tw_rng_stream *stream, uint32_t *seed)
{
    memcpy(seed, stream->Cg, sizeof stream->Cg);
}

void rng_write_state(tw_rng_stream *stream, FILE *file)
{
    fprintf(file, "%d %d %d %d \n", stream->Cg[0], stream->Cg[1], stream->Cg[2], stream->Cg[3]);
}

double rng_gen_val(tw_rng_stream *stream)
{
    return clcg4_next(stream);
}

double rng_gen_reverse_val(tw_rng_stream *stream)
{
    stream->count--;
    return clcg4_step(stream, INVERSE_A);
}
