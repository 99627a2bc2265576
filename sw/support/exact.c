#include "support/exact.h"

void exact_add(struct exact *sum, uint128 value, unsigned shift)
{
    uint128 rest = value >> 1 >> (63 - shift % 64);
    uint128 carry = (uint64_t)value << shift % 64;
    for (unsigned limb = shift / 64; limb < EXACT_LIMBS && (carry || rest); limb++) {
        carry += sum->limbs[limb];
        sum->limbs[limb] = (uint64_t)carry;
        carry = (carry >> 64) + (uint64_t)rest;
        rest >>= 64;
    }
}

unsigned exact_span(const struct exact *number, unsigned *first)
{
    unsigned end = EXACT_LIMBS;
    while (end && !number->limbs[end - 1])
        end--;
    for (*first = 0; *first < end && !number->limbs[*first];)
        ++*first;
    return end;
}

bool exact_subtract(struct exact *difference, const struct exact *a, const struct exact *b)
{
    unsigned top = EXACT_LIMBS - 1;
    while (top && a->limbs[top] == b->limbs[top])
        top--;
    bool swapped = a->limbs[top] < b->limbs[top];
    const struct exact *larger = swapped ? b : a;
    const struct exact *smaller = swapped ? a : b;
    uint64_t borrow = 0;
    for (unsigned limb = 0; limb < EXACT_LIMBS; limb++) {
        uint128 left = (uint128)larger->limbs[limb] - smaller->limbs[limb] - borrow;
        difference->limbs[limb] = (uint64_t)left;
        borrow = (uint64_t)(left >> 127);
    }
    return swapped;
}

struct exact exact_multiply(const struct exact *a, const struct exact *b)
{
    struct exact product = {0};
    unsigned a_first, b_first;
    unsigned a_end = exact_span(a, &a_first);
    unsigned b_end = exact_span(b, &b_first);
    for (unsigned i = a_first; i < a_end; i++) {
        for (unsigned j = b_first; j < b_end; j++)
            exact_add(&product, (uint128)a->limbs[i] * b->limbs[j], 64 * (i + j));
    }
    return product;
}

/* The 128 bits from the highest that is set. The number is about that times 2^*exponent. */
static uint128 leading_bits(const struct exact *number, int *exponent)
{
    unsigned first;
    unsigned end = exact_span(number, &first);
    *exponent = 0;
    if (!end)
        return 0;
    int zeros = __builtin_clzll(number->limbs[end - 1]);
    uint128 high = (uint128)number->limbs[end - 1] << 64 | (end > 1 ? number->limbs[end - 2] : 0);
    uint128 low = end > 2 ? number->limbs[end - 3] : 0;
    *exponent = 64 * ((int)end - 2) - zeros;
    return high << zeros | low << zeros >> 64;
}

double exact_divide(const struct exact *a, const struct exact *b, int *exponent)
{
    int below;
    uint128 dividend = leading_bits(a, exponent);
    uint64_t divisor = (uint64_t)(leading_bits(b, &below) >> 64) | 1ULL << 63;
    *exponent -= below + 64;
    uint128 quotient = dividend / divisor;
    return (double)quotient;
}
