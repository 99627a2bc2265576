/* SLEEF's "cinz" functions are its deterministic ones that use no fused multiply-add. */
#include <prn/math.h>
#include <sleef.h>

double prn_exp(double x)
{
    return Sleef_cinz_expd1_u10purec(x);
}

double prn_expm1(double x)
{
    return Sleef_cinz_expm1d1_u10purec(x);
}

double prn_log(double x)
{
    return Sleef_cinz_logd1_u10purec(x);
}

double prn_log1p(double x)
{
    return Sleef_cinz_log1pd1_u10purec(x);
}

double prn_log10(double x)
{
    return Sleef_cinz_log10d1_u10purec(x);
}

double prn_pow(double x, double y)
{
    return Sleef_cinz_powd1_u10purec(x, y);
}

double prn_sin(double x)
{
    return Sleef_cinz_sind1_u10purec(x);
}

double prn_cos(double x)
{
    return Sleef_cinz_cosd1_u10purec(x);
}

double prn_tan(double x)
{
    return Sleef_cinz_tand1_u10purec(x);
}

double prn_atan2(double y, double x)
{
    return Sleef_cinz_atan2d1_u10purec(y, x);
}
