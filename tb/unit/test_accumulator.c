#include "engine/study/accumulator.h"
#include "support/random.h"
#include "unit.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static struct accumulator of(const double *values, size_t count)
{
    struct accumulator accumulator = {0};
    for (size_t i = 0; i < count; i++)
        ck_assert(accumulator_add(&accumulator, values[i], 1));
    return accumulator;
}

static const struct worked {
    double values[4];
    double mean, deviation;
} WORKED[] = {
    {{0.1, 0.1, 0.1, 0.1}, 0.1, 0},
    {{-3, 1, 1, 1}, 0, 2},
    {{1e15 - 3, 1e15 + 1, 1e15 + 1, 1e15 + 1}, 1e15, 2},
    {{-0x3p1000, 0x1p1000, 0x1p1000, 0x1p1000}, 0, 0x2p1000},
    {{-0x5p-1074, -0x1p-1074, -0x1p-1074, -0x1p-1074}, -0x2p-1074, 0x2p-1074},
    {{DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX}, DBL_MAX, 0},
};

START_TEST(mean_and_deviation_are_exact_at_any_scale)
{
    struct accumulator accumulator = of(WORKED[_i].values, 4);
    ck_assert_double_eq(accumulator_mean(&accumulator), WORKED[_i].mean);
    ck_assert_double_eq(accumulator_deviation(&accumulator, true), WORKED[_i].deviation);
    struct histogram histogram = accumulator_histogram(&accumulator);
    double shares = 0;
    for (unsigned bin = 0; bin < histogram.bins; bin++)
        shares += histogram.shares[bin];
    ck_assert_double_eq_tol(shares, 1, 1e-12);
    accumulator_free(&accumulator);
}

START_TEST(a_small_value_survives_between_large_ones)
{
    struct accumulator accumulator = of((double[]){1e300, 3, -1e300}, 3);
    ck_assert_double_eq(accumulator_mean(&accumulator), 1);
    accumulator_free(&accumulator);
}

START_TEST(weights_may_sum_past_64_bits)
{
    struct accumulator accumulator = {0};
    for (int i = 0; i < 8; i++)
        accumulator_add(&accumulator, i % 2 ? 7 : 1, UINT64_MAX);
    ck_assert_double_eq(accumulator_mean(&accumulator), 4);
    ck_assert_double_eq(accumulator_deviation(&accumulator, false), 3);
    accumulator_free(&accumulator);
}

START_TEST(an_empty_one_has_no_figures)
{
    struct accumulator accumulator = {0};
    ck_assert_double_nan(accumulator_mean(&accumulator));
    ck_assert_double_nan(accumulator_deviation(&accumulator, false));
    ck_assert_double_nan(accumulator_quantile(&accumulator, 0.5));
    ck_assert_uint_eq(accumulator_histogram(&accumulator).bins, 0);
}

START_TEST(quantiles_of_whole_numbers_are_exact)
{
    struct accumulator accumulator = {0};
    for (int value = 100; value > 0; value--)
        accumulator_add(&accumulator, value, 1);
    for (int percent = 1; percent <= 100; percent++)
        ck_assert_double_eq(accumulator_quantile(&accumulator, percent / 100.0), percent);
    ck_assert_double_eq(accumulator_quantile(&accumulator, 0), 1);
    struct histogram histogram = accumulator_histogram(&accumulator);
    ck_assert_double_eq(histogram.width, 5);
    ck_assert_uint_eq(histogram.bins, 21);
    ck_assert_double_eq_tol(histogram.shares[0], 0.04, 1e-12);
    ck_assert_double_eq_tol(histogram.shares[1], 0.05, 1e-12);
    accumulator_free(&accumulator);
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

START_TEST(merged_parts_equal_the_sorted_whole_bit_for_bit)
{
    enum { VALUES = 5000, PARTS = 3 };
    static double values[VALUES];
    struct accumulator parts[PARTS] = {0}, merged = {0};
    uint64_t random = (uint64_t)_i;
    for (size_t i = 0; i < VALUES; i++) {
        values[i] = ldexp(random_unit(&random) - 0.3, (int)(random_next(&random) % (1 + 30 * _i)));
        accumulator_add(&parts[random_next(&random) % PARTS], values[i], 1);
    }
    for (size_t part = 0; part < PARTS; part++) {
        struct words words = {0};
        accumulator_write(&parts[part], &words);
        struct word_reader reader = reader_of(words.items, words.count * sizeof *words.items);
        ck_assert(accumulator_merge(&merged, &reader) && !reader_has_more(&reader));
        free(words.items);
        accumulator_free(&parts[part]);
    }
    qsort(values, VALUES, sizeof *values, compare_doubles);
    struct accumulator whole = of(values, VALUES);
    ck_assert_double_eq(accumulator_mean(&merged), accumulator_mean(&whole));
    ck_assert_double_eq(accumulator_deviation(&merged, true), accumulator_deviation(&whole, true));
    for (size_t rank = 1; rank <= VALUES; rank += 37) {
        double quantile = accumulator_quantile(&merged, (double)rank / VALUES);
        ck_assert_double_eq(quantile, accumulator_quantile(&whole, (double)rank / VALUES));
        ck_assert_double_eq_tol(quantile, values[rank - 1], fabs(values[rank - 1]) / 128);
    }
    accumulator_free(&merged);
    accumulator_free(&whole);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mean_and_deviation_are_exact_at_any_scale, 0, COUNT_OF(WORKED));
    tcase_add_test(tests, a_small_value_survives_between_large_ones);
    tcase_add_test(tests, weights_may_sum_past_64_bits);
    tcase_add_test(tests, an_empty_one_has_no_figures);
    tcase_add_test(tests, quantiles_of_whole_numbers_are_exact);
    tcase_add_loop_test(tests, merged_parts_equal_the_sorted_whole_bit_for_bit, 0, 4);
}
