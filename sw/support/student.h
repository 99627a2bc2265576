/* Confidence intervals of means. */
#ifndef SUPPORT_STUDENT_H
#define SUPPORT_STUDENT_H

#include <stddef.h>

/* The 97.5% point of Student's t, to five digits. Infinite for no degree of freedom. */
double student_t(size_t degrees);

/* Equal values give exactly that value. */
double mean_of(const double *values, size_t count);
/* The standard deviation of a sample, and half the width of its mean's 95% confidence interval.
 * Both are infinite for one value. */
double deviation_of(const double *values, size_t count);
double margin_of(const double *values, size_t count);

#endif
