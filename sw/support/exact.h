/* Natural numbers wide enough to sum the squares of any doubles, each times a weight of 64 bits,
 * with no rounding. So a sum does not depend on its order. What overflows them is lost. */
#ifndef SUPPORT_EXACT_H
#define SUPPORT_EXACT_H

#include <stdbool.h>
#include <stdint.h>

typedef unsigned __int128 uint128;

enum { EXACT_LIMBS = 72 };

/* All zeros is zero. */
struct exact {
    uint64_t limbs[EXACT_LIMBS]; /* the least significant first */
};

/* Adds value * 2^shift. */
void exact_add(struct exact *sum, uint128 value, unsigned shift);
/* Leaves |a - b| in `difference`, and returns whether b is the larger. */
bool exact_subtract(struct exact *difference, const struct exact *a, const struct exact *b);
struct exact exact_multiply(const struct exact *a, const struct exact *b);
/* a / b is the result times 2^*exponent, to the precision of a double. b is not zero. */
double exact_divide(const struct exact *a, const struct exact *b, int *exponent);

/* The limbs from `*first` up to the one that is returned hold all that is not zero. */
unsigned exact_span(const struct exact *number, unsigned *first);

#endif
