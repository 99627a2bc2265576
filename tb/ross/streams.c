/* Prints a hash of many variates of each distribution, and of the streams' other functions. */
#include <ross.h>

enum { DRAWS = 20000 };

static void show(const char *name, uint64_t hash, const tw_rng_stream *stream)
{
    printf("%s %016jx %lu\n", name, (uintmax_t)hash, stream->count);
}

/* Rounded to a float, so that the last bit of the C library's functions does not count. */
static uint64_t mix(uint64_t hash, double value)
{
    float rounded = (float)value;
    uint32_t bits;
    memcpy(&bits, &rounded, sizeof bits);
    return (hash ^ hash >> 29 ^ bits) * 0x9e3779b97f4a7c15;
}

#define SHOW(name, variate)                                                                        \
    do {                                                                                           \
        uint64_t hash = 0;                                                                         \
        for (int i = 0; i < DRAWS; i++)                                                            \
            hash = mix(hash, (double)(variate));                                                   \
        show(name, hash, &stream);                                                                 \
    } while (0)

int main(int argc, char **argv)
{
    tw_init(&argc, &argv);
    tw_rng_stream stream = {0};
    unsigned draws;
    tw_rand_initial_seed(&stream, argc > 1 ? strtoull(argv[1], NULL, 10) : 0, NULL);
    for (int i = 0; i < 100; i++)
        printf("uniform %a\n", tw_rand_unif(&stream));
    for (int i = 0; i < 99; i++)
        printf("reverse %a\n", tw_rand_reverse_unif(&stream));

    SHOW("integer", tw_rand_integer(&stream, i % 7, i % 100));
    SHOW("ulong", tw_rand_ulong(&stream, i % 7, i % 100));
    SHOW("binomial", tw_rand_binomial(&stream, 9, 0.3));
    SHOW("geometric", tw_rand_geometric(&stream, 0.2));
    SHOW("poisson", tw_rand_poisson(&stream, 4.5));
    SHOW("exponential", tw_rand_exponential(&stream, 2.5));
    SHOW("pareto", tw_rand_pareto(&stream, 1.5, 3));
    SHOW("weibull", tw_rand_weibull(&stream, 2, 0.7));
    SHOW("gamma", tw_rand_gamma(&stream, 0.25 * (1 + i % 20), 3));
    SHOW("normal", tw_rand_normal_sd(&stream, 1, 2, &draws));
    rng_init_generator(&stream, NewSeed, g_tw_pe->rng);
    SHOW("segment", tw_rand_unif(&stream));
    tw_end();
    return 0;
}
