/* The method of batch means: a confidence interval for the mean of one long run, whose values are
 * correlated. Batches double in length as the run goes, and so grow more nearly independent. */
#ifndef ENGINE_STUDY_BATCHES_H
#define ENGINE_STUDY_BATCHES_H

#include "support/words.h"

enum { MOST_BATCHES = 40 };

/* A mean of no weight is 0. */
struct weighted_mean {
    double mean, weight;
};

struct weighted_mean mean_of_both(struct weighted_mean a, struct weighted_mean b);

/* All zeros is an empty one. */
struct batches {
    uint64_t intervals;
    struct weighted_mean means[MOST_BATCHES];
};

void batches_add(struct batches *batches, struct weighted_mean interval);
/* Half the width of the 95% interval; NaN until ten batches have weight. */
double batches_margin(const struct batches *batches);

void batches_write(const struct batches *batches, struct words *words);
void batches_read(struct batches *batches, struct word_reader *reader);

#endif
