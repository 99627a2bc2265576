/* Elementary functions that give the same bits on every CPU, for a model whose events depend on
 * them. Those of <math.h> do not: the C library picks their code by the CPU that it finds. Each of
 * these is within one unit in the last place. sqrt(), fma(), fmod(), round() and the four
 * operations are exactly defined, and need no stand-in. */
#ifndef PRN_MATH_H
#define PRN_MATH_H

#include <prn/prn.h>

#ifdef __cplusplus
extern "C" {
#endif

PRN_API double prn_exp(double x);
PRN_API double prn_expm1(double x);
PRN_API double prn_log(double x);
PRN_API double prn_log1p(double x);
PRN_API double prn_log10(double x);
PRN_API double prn_pow(double x, double y);
PRN_API double prn_sin(double x);
PRN_API double prn_cos(double x);
PRN_API double prn_tan(double x);
PRN_API double prn_atan2(double y, double x);

#ifdef __cplusplus
}
#endif

#endif
