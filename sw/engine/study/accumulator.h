/* What is known of a statistic's values. Nothing in it is rounded, so it is the same in whatever
 * order values were added, and however they were shared among accumulators that were merged. */
#ifndef ENGINE_STUDY_ACCUMULATOR_H
#define ENGINE_STUDY_ACCUMULATOR_H

#include "support/exact.h"
#include "support/words.h"

/* The values that share a sign, an exponent and the first 7 bits of their fraction. */
struct bucket {
    uint128 weight;
    double least, most;
};

/* All zeros is an empty one. */
struct accumulator {
    uint64_t count;
    uint128 weight;
    bool has_extremes;
    double least, most;
    struct exact positive, negative, squares; /* weighted sums */
    ARRAY(struct bucket) buckets;
    uint32_t *index; /* a hash table, of one more than each bucket's place */
    size_t index_size;
};

void accumulator_free(struct accumulator *accumulator);
void accumulator_clear(struct accumulator *accumulator);

/* The value is finite. With no weight it only moves the extremes. The caller keeps `count`. Returns
 * false when memory is out. */
bool accumulator_add(struct accumulator *accumulator, double value, uint64_t weight);

void accumulator_write(const struct accumulator *accumulator, struct words *words);
/* Adds what another has written. Returns false when memory is out or the reader fails. */
bool accumulator_merge(struct accumulator *accumulator, struct word_reader *reader);

/* These give NaN where there is too little weight. */
double accumulator_mean(const struct accumulator *accumulator);
/* That of a sample divides by one less than the weight. */
double accumulator_deviation(const struct accumulator *accumulator, bool of_sample);
/* The least value that has this share of the weight at or below it, to within 1 part in 128. */
double accumulator_quantile(struct accumulator *accumulator, double share);

enum { HISTOGRAM_BINS = 40 };

/* Bin i holds the values from (first + i) * width up to the next. */
struct histogram {
    unsigned bins; /* none where there is no weight */
    double first, width;
    double shares[HISTOGRAM_BINS];
};

struct histogram accumulator_histogram(struct accumulator *accumulator);

#endif
