/* Apart from the parser, so that reading options does not need the library behind prn_log1p(). */
#include "support/distribution.h"

#include "support/random.h"

#include <math.h>
#include <prn/math.h>

static uint64_t draw_row(const struct distribution *table, double unit)
{
    unsigned row = 0;
    while (row + 1 < table->rows && unit >= table->shares[row])
        unit -= table->shares[row++];
    return table->nanoseconds[row];
}

uint64_t distribution_draw(const struct distribution *distribution, uint64_t *random)
{
    const uint64_t *values = distribution->nanoseconds;
    switch (distribution->shape) {
    case DISTRIBUTION_UNIFORM:
        return values[0] + random_next(random) % (values[1] - values[0] + 1);
    case DISTRIBUTION_EXPONENTIAL:
        return (uint64_t)round(-prn_log1p(-random_unit(random)) * (double)values[0]);
    case DISTRIBUTION_TABLE:
        return draw_row(distribution, random_unit(random));
    default:
        return values[0];
    }
}
