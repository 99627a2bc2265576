#include "engine/study/accumulator.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The sums count in units of the least double, 2^-LEAST_EXPONENT, and of its square. */
enum { FRACTION_BITS = 52, BUCKET_BITS = 7, LEAST_EXPONENT = 1074 };

void accumulator_free(struct accumulator *accumulator)
{
    free(accumulator->buckets.items);
    free(accumulator->index);
}

void accumulator_clear(struct accumulator *accumulator)
{
    accumulator_free(accumulator);
    *accumulator = (struct accumulator){0};
}

static uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* ---- Buckets ---- */

static uint64_t key_of(double value)
{
    return bits_of(value) >> (FRACTION_BITS - BUCKET_BITS);
}

static uint32_t *index_entry(const struct accumulator *accumulator, double value)
{
    uint64_t key = key_of(value);
    for (uint64_t at = key * 0x9e3779b97f4a7c15 >> 40;; at++) {
        uint32_t *entry = &accumulator->index[at & (accumulator->index_size - 1)];
        if (!*entry || key_of(accumulator->buckets.items[*entry - 1].least) == key)
            return entry;
    }
}

static void rebuild_index(struct accumulator *accumulator)
{
    memset(accumulator->index, 0, accumulator->index_size * sizeof *accumulator->index);
    for (uint32_t i = 0; i < accumulator->buckets.count; i++)
        *index_entry(accumulator, accumulator->buckets.items[i].least) = i + 1;
}

static bool add_bucket(struct accumulator *accumulator, struct bucket added)
{
    if (2 * accumulator->buckets.count >= accumulator->index_size) {
        size_t size = accumulator->index_size ? 4 * accumulator->index_size : 16;
        uint32_t *index = realloc(accumulator->index, size * sizeof *index);
        if (!index)
            return false;
        accumulator->index = index;
        accumulator->index_size = size;
        rebuild_index(accumulator);
    }
    accumulator->weight += added.weight;
    uint32_t *entry = index_entry(accumulator, added.least);
    if (!*entry) {
        *entry = ARRAY_PUSH(&accumulator->buckets, added) ? accumulator->buckets.count : 0;
        return *entry;
    }
    struct bucket *bucket = &accumulator->buckets.items[*entry - 1];
    bucket->weight += added.weight;
    bucket->least = added.least < bucket->least ? added.least : bucket->least;
    bucket->most = added.most > bucket->most ? added.most : bucket->most;
    return true;
}

static int compare_buckets(const void *left, const void *right)
{
    const struct bucket *a = left;
    const struct bucket *b = right;
    return (a->least > b->least) - (a->least < b->least);
}

static void sort_buckets(struct accumulator *accumulator)
{
    struct bucket *buckets = accumulator->buckets.items;
    for (size_t i = 1; i < accumulator->buckets.count; i++) {
        if (buckets[i].least < buckets[i - 1].least) {
            qsort(buckets, accumulator->buckets.count, sizeof *buckets, compare_buckets);
            rebuild_index(accumulator);
            return;
        }
    }
}

/* ---- Adding ---- */

static void widen(struct accumulator *accumulator, double value)
{
    if (!accumulator->has_extremes || value < accumulator->least)
        accumulator->least = value;
    if (!accumulator->has_extremes || value > accumulator->most)
        accumulator->most = value;
    accumulator->has_extremes = true;
}

bool accumulator_add(struct accumulator *accumulator, double value, uint64_t weight)
{
    value += 0.0; /* which turns -0 into 0 */
    widen(accumulator, value);
    if (!weight)
        return true;
    uint64_t bits = bits_of(fabs(value));
    unsigned shift = (unsigned)(bits >> FRACTION_BITS);
    shift -= shift > 0;
    uint64_t significand = bits - ((uint64_t)shift << FRACTION_BITS);
    uint128 product = (uint128)significand * weight;
    exact_add(value < 0 ? &accumulator->negative : &accumulator->positive, product, shift);
    exact_add(&accumulator->squares, (uint128)(uint64_t)product * significand, 2 * shift);
    exact_add(&accumulator->squares, (product >> 64) * significand, 2 * shift + 64);
    return add_bucket(accumulator, (struct bucket){weight, value, value});
}

static void write_exact(const struct exact *number, struct words *words)
{
    unsigned first;
    unsigned end = exact_span(number, &first);
    words_put(words, first);
    words_put(words, end);
    for (unsigned limb = first; limb < end; limb++)
        words_put(words, number->limbs[limb]);
}

static void merge_exact(struct exact *sum, struct word_reader *reader)
{
    unsigned limb = (unsigned)words_get_up_to(reader, EXACT_LIMBS);
    for (uint64_t end = words_get_up_to(reader, EXACT_LIMBS); limb < end; limb++)
        exact_add(sum, words_get(reader), 64 * limb);
}

void accumulator_write(const struct accumulator *accumulator, struct words *words)
{
    words_put(words, accumulator->has_extremes);
    if (!accumulator->has_extremes)
        return;
    words_put(words, accumulator->count);
    words_put_real(words, accumulator->least);
    words_put_real(words, accumulator->most);
    write_exact(&accumulator->positive, words);
    write_exact(&accumulator->negative, words);
    write_exact(&accumulator->squares, words);
    words_put(words, accumulator->buckets.count);
    for (size_t i = 0; i < accumulator->buckets.count; i++) {
        const struct bucket *bucket = &accumulator->buckets.items[i];
        words_put(words, (uint64_t)bucket->weight);
        words_put(words, (uint64_t)(bucket->weight >> 64));
        words_put_real(words, bucket->least);
        words_put_real(words, bucket->most);
    }
}

bool accumulator_merge(struct accumulator *accumulator, struct word_reader *reader)
{
    if (!words_get_up_to(reader, 1))
        return !reader->failed;
    accumulator->count += words_get(reader);
    widen(accumulator, words_get_real(reader));
    widen(accumulator, words_get_real(reader));
    merge_exact(&accumulator->positive, reader);
    merge_exact(&accumulator->negative, reader);
    merge_exact(&accumulator->squares, reader);
    for (uint64_t left = words_get(reader); left && !reader->failed; left--) {
        struct bucket bucket = {.weight = words_get(reader)};
        bucket.weight |= (uint128)words_get_up_to(reader, UINT32_MAX) << 64;
        bucket.least = words_get_real(reader);
        bucket.most = words_get_real(reader);
        reader->failed |= !bucket.weight || key_of(bucket.least) != key_of(bucket.most) ||
                          bucket.least > bucket.most || bucket.least < accumulator->least ||
                          bucket.most > accumulator->most;
        if (!reader->failed && !add_bucket(accumulator, bucket))
            return false;
    }
    return !reader->failed;
}

/* ---- Reading ---- */

static struct exact exact_of(uint128 value)
{
    struct exact number = {0};
    exact_add(&number, value, 0);
    return number;
}

double accumulator_mean(const struct accumulator *accumulator)
{
    if (!accumulator->weight)
        return NAN;
    struct exact sum;
    bool negative = exact_subtract(&sum, &accumulator->positive, &accumulator->negative);
    struct exact weight = exact_of(accumulator->weight);
    int exponent;
    double mean = exact_divide(&sum, &weight, &exponent);
    return ldexp(negative ? -mean : mean, exponent - LEAST_EXPONENT);
}

/* The variance is (weight * squares - sum^2) / weight^2, and here the difference loses nothing. */
double accumulator_deviation(const struct accumulator *accumulator, bool of_sample)
{
    if (accumulator->weight <= of_sample)
        return NAN;
    struct exact sum, spread;
    exact_subtract(&sum, &accumulator->positive, &accumulator->negative);
    struct exact weight = exact_of(accumulator->weight);
    struct exact freedom = exact_of(accumulator->weight - of_sample);
    struct exact scaled = exact_multiply(&weight, &accumulator->squares);
    struct exact squared = exact_multiply(&sum, &sum);
    struct exact divisor = exact_multiply(&weight, &freedom);
    exact_subtract(&spread, &scaled, &squared);
    int exponent;
    double variance = exact_divide(&spread, &divisor, &exponent);
    return ldexp(sqrt(ldexp(variance, exponent % 2)), exponent / 2 - LEAST_EXPONENT);
}

double accumulator_quantile(struct accumulator *accumulator, double share)
{
    if (!accumulator->weight || !(share >= 0 && share <= 1))
        return NAN;
    sort_buckets(accumulator);
    /* A decimal share may lie a rounding error above what was written. */
    double wanted = share * (double)accumulator->weight * (share < 1 ? 1 - 0x1p-51 : 1);
    const struct bucket *bucket = accumulator->buckets.items;
    const struct bucket *last = bucket + accumulator->buckets.count - 1;
    uint128 below = 0;
    for (; bucket < last && (double)(below + bucket->weight) < wanted; bucket++)
        below += bucket->weight;
    double within = fmin((wanted - (double)below) / (double)bucket->weight, 1);
    return bucket->least + (bucket->most - bucket->least) * within;
}

/* The least of 1, 2 and 5 times a power of ten that is at least `needed`. */
static double round_width(double needed)
{
    double power = 1;
    while (power > needed)
        power /= 10;
    while (5 * power < needed)
        power *= 10;
    return power >= needed ? power : 2 * power >= needed ? 2 * power : 5 * power;
}

/* No bin is narrower than a bucket, nor than 1 if all values are whole. */
static double bin_width(const struct accumulator *accumulator, double least, double most)
{
    double needed = most / (HISTOGRAM_BINS - 2) - least / (HISTOGRAM_BINS - 2);
    bool whole = true;
    for (size_t i = 0; i < accumulator->buckets.count; i++) {
        const struct bucket *bucket = &accumulator->buckets.items[i];
        needed = fmax(needed, bucket->most - bucket->least);
        whole &= bucket->least == trunc(bucket->least) && bucket->most == trunc(bucket->most);
    }
    needed = fmax(needed, fmax(-least, most) * 1e-9);
    return round_width(fmax(needed, whole ? 1 : DBL_MIN));
}

static unsigned bin_of(const struct histogram *histogram, double value)
{
    return (unsigned)fmin(floor(value / histogram->width) - histogram->first, HISTOGRAM_BINS - 1);
}

struct histogram accumulator_histogram(struct accumulator *accumulator)
{
    struct histogram histogram = {0};
    if (!accumulator->weight)
        return histogram;
    sort_buckets(accumulator);
    const struct bucket *first = accumulator->buckets.items;
    const struct bucket *last = first + accumulator->buckets.count - 1;
    histogram.width = bin_width(accumulator, first->least, last->most);
    histogram.first = floor(first->least / histogram.width);
    histogram.bins = bin_of(&histogram, last->most) + 1;
    for (const struct bucket *bucket = first; bucket <= last; bucket++) {
        double share = (double)bucket->weight / (double)accumulator->weight;
        unsigned low = bin_of(&histogram, bucket->least);
        unsigned high = bin_of(&histogram, bucket->most);
        double edge = (histogram.first + high) * histogram.width;
        double lower = low == high ? 0 : (edge - bucket->least) / (bucket->most - bucket->least);
        lower = fmin(fmax(lower, 0), 1);
        histogram.shares[low] += share * lower;
        histogram.shares[high] += share * (1 - lower);
    }
    return histogram;
}
