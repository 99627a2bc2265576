#include "engine/study/batches.h"

#include "support/student.h"

#include <math.h>

enum { FEWEST_BATCHES = 10 };

struct weighted_mean mean_of_both(struct weighted_mean a, struct weighted_mean b)
{
    if (!a.weight || !b.weight)
        return a.weight ? a : b.weight ? b : (struct weighted_mean){0};
    double weight = a.weight + b.weight;
    double mean = a.mean * (a.weight / weight) + b.mean * (b.weight / weight);
    return (struct weighted_mean){a.mean == b.mean ? a.mean : mean, weight};
}

/* In intervals: the least power of two with which the last batch is not yet whole. */
static uint64_t batch_length(uint64_t intervals)
{
    uint64_t length = 1;
    while (intervals / length >= MOST_BATCHES)
        length *= 2;
    return length;
}

void batches_add(struct batches *batches, struct weighted_mean interval)
{
    uint64_t length = batch_length(batches->intervals);
    struct weighted_mean *means = batches->means;
    struct weighted_mean *last = &means[batches->intervals++ / length];
    *last = mean_of_both(*last, interval);
    if (batch_length(batches->intervals) == length)
        return;
    for (size_t i = 0; i < MOST_BATCHES; i++)
        means[i] = 2 * i < MOST_BATCHES ? mean_of_both(means[2 * i], means[2 * i + 1])
                                        : (struct weighted_mean){0};
}

/* Batches of samples have unequal weights, so this is the error of a ratio of two sums. */
double batches_margin(const struct batches *batches)
{
    size_t count = batches->intervals / batch_length(batches->intervals);
    size_t weighty = 0;
    struct weighted_mean all = {0};
    for (size_t i = 0; i < count; i++) {
        all = mean_of_both(all, batches->means[i]);
        weighty += batches->means[i].weight > 0;
    }
    if (weighty < FEWEST_BATCHES)
        return NAN;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        double error = (batches->means[i].mean - all.mean) * batches->means[i].weight / all.weight;
        squares += error * error;
    }
    return student_t(weighty - 1) * sqrt(squares * (double)weighty / (double)(weighty - 1));
}

void batches_write(const struct batches *batches, struct words *words)
{
    words_put(words, batches->intervals);
    for (size_t i = 0; batches->intervals && i < MOST_BATCHES; i++) {
        words_put_real(words, batches->means[i].mean);
        words_put_real(words, batches->means[i].weight);
    }
}

void batches_read(struct batches *batches, struct word_reader *reader)
{
    batches->intervals = words_get(reader);
    for (size_t i = 0; batches->intervals && i < MOST_BATCHES; i++) {
        batches->means[i].mean = words_get_real(reader);
        batches->means[i].weight = words_get_real(reader);
    }
}
