#include "support/distribution.h"

#include "support/parse.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Keeps sums of many durations far from overflow. */
static const uint64_t hour = UINT64_C(3600000000000);

static const char *parse_bounded(const char *text, uint64_t *nanoseconds)
{
    if (!parse_duration(text, nanoseconds))
        return "a duration is a number with a unit: ns, us, ms or s";
    return *nanoseconds > hour ? "a duration is at most 3600s" : NULL;
}

static const char *parse_uniform(char *text, struct distribution *uniform)
{
    const char *least = strsep(&text, ",");
    if (!text)
        return "uniform takes two bounds, as in uniform:0,2ms";

    const char *fault = parse_bounded(least, &uniform->nanoseconds[0]);
    if (!fault)
        fault = parse_bounded(text, &uniform->nanoseconds[1]);
    if (!fault && uniform->nanoseconds[0] > uniform->nanoseconds[1])
        fault = "the lower bound is above the upper one";
    return fault;
}

static const char *parse_table(char *text, struct distribution *table)
{
    double total = 0;
    while (text) {
        if (table->rows == DISTRIBUTION_MAX_ROWS)
            return "a table has at most 32 rows";
        char *weight = strsep(&text, ",");
        const char *fault = parse_bounded(strsep(&weight, "="), &table->nanoseconds[table->rows]);
        if (fault)
            return fault;
        double *share = &table->shares[table->rows];
        if (!weight || !parse_real(weight, share) || *share < 0)
            return "each row needs a weight of 0 or more, as in table:100us=85,200us=15";
        total += *share;
        table->rows += *share > 0;
    }
    if (total == 0 || !isfinite(total))
        return "the weights must have a positive, finite sum";
    for (unsigned row = 0; row < table->rows; row++)
        table->shares[row] /= total;
    return NULL;
}

static const char *parse_shape(char *text, struct distribution *distribution)
{
    const char *shape = strsep(&text, ":");
    if (!text)
        return parse_bounded(shape, distribution->nanoseconds);
    if (strcmp(shape, "uniform") == 0) {
        distribution->shape = DISTRIBUTION_UNIFORM;
        return parse_uniform(text, distribution);
    }
    if (strcmp(shape, "exp") == 0) {
        distribution->shape = DISTRIBUTION_EXPONENTIAL;
        return parse_bounded(text, distribution->nanoseconds);
    }
    if (strcmp(shape, "table") == 0) {
        distribution->shape = DISTRIBUTION_TABLE;
        return parse_table(text, distribution);
    }
    return "the distributions are uniform, exp and table";
}

const char *distribution_parse(const char *text, struct distribution *distribution)
{
    *distribution = (struct distribution){.shape = DISTRIBUTION_CONSTANT};
    char *copy = strdup(text);
    const char *fault = copy ? parse_shape(copy, distribution) : "out of memory";
    free(copy);
    return fault;
}

bool distribution_is_constant(const struct distribution *distribution)
{
    const uint64_t *values = distribution->nanoseconds;
    if (distribution->shape == DISTRIBUTION_UNIFORM)
        return values[0] == values[1];
    if (distribution->shape == DISTRIBUTION_EXPONENTIAL)
        return values[0] == 0;

    for (unsigned row = 1; row < distribution->rows; row++)
        if (values[row] != values[0])
            return false;
    return true;
}
