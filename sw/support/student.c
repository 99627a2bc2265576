#include "support/student.h"

#include "support/array.h"

#include <math.h>

/* Beyond the table: Abramowitz and Stegun, 26.7.5. */
double student_t(size_t degrees)
{
    static const double FEW[] = {INFINITY, 12.7062, 4.3027, 3.1824, 2.7764,
                                 2.5706,   2.4469,  2.3646, 2.3060, 2.2622};
    if (degrees < COUNT_OF(FEW))
        return FEW[degrees];
    double n = (double)degrees;
    return 1.959964 + (2.372271 + (2.822499 + (2.555850 + 1.589534 / n) / n) / n) / n;
}

double mean_of(const double *values, size_t count)
{
    double offsets = 0;
    for (size_t i = 0; i < count; i++)
        offsets += values[i] - values[0];
    return count ? values[0] + offsets / (double)count : NAN;
}

double deviation_of(const double *values, size_t count)
{
    double mean = mean_of(values, count), squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return count < 2 ? INFINITY : sqrt(squares / (double)(count - 1));
}

double margin_of(const double *values, size_t count)
{
    return count < 2 ? INFINITY
                     : student_t(count - 1) * deviation_of(values, count) / sqrt((double)count);
}
