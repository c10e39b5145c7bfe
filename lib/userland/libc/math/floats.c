/* The functions for floats. Each rounds what the one for doubles gives, unless that would be another function. */

#include "wide.h"

static float narrowed(double x) {
    float result = x;
    if (isfinite(x) && (isinf(result) || (result == 0 && x != 0))) errno = ERANGE;
    return result;
}

float sqrtf(float x) { return sqrt(x); }
float cbrtf(float x) { return cbrt(x); }
float expf(float x) { return narrowed(exp(x)); }
float exp2f(float x) { return narrowed(exp2(x)); }
float expm1f(float x) { return narrowed(expm1(x)); }
float logf(float x) { return log(x); }
float log2f(float x) { return log2(x); }
float log10f(float x) { return log10(x); }
float log1pf(float x) { return log1p(x); }
float sinf(float x) { return sin(x); }
float cosf(float x) { return cos(x); }
float tanf(float x) { return tan(x); }
float asinf(float x) { return asin(x); }
float acosf(float x) { return acos(x); }
float atanf(float x) { return atan(x); }
float sinhf(float x) { return narrowed(sinh(x)); }
float coshf(float x) { return narrowed(cosh(x)); }
float tanhf(float x) { return tanh(x); }
float asinhf(float x) { return asinh(x); }
float acoshf(float x) { return acosh(x); }
float atanhf(float x) { return atanh(x); }
float erff(float x) { return erf(x); }
float erfcf(float x) { return narrowed(erfc(x)); }
float tgammaf(float x) { return narrowed(tgamma(x)); }
float lgammaf(float x) { return narrowed(lgamma(x)); }
float fabsf(float x) { return fabs(x); }
float floorf(float x) { return floor(x); }
float ceilf(float x) { return ceil(x); }
float truncf(float x) { return trunc(x); }
float roundf(float x) { return round(x); }
float rintf(float x) { return rint(x); }
float nearbyintf(float x) { return nearbyint(x); }
float logbf(float x) { return logb(x); }
float powf(float x, float y) { return narrowed(pow(x, y)); }
float hypotf(float x, float y) { return narrowed(hypot(x, y)); }
float fmodf(float x, float y) { return fmod(x, y); }
float remainderf(float x, float y) { return remainder(x, y); }
float copysignf(float x, float y) { return copysign(x, y); }
float fdimf(float x, float y) { return narrowed(fdim(x, y)); }
float fmaxf(float x, float y) { return fmax(x, y); }
float fminf(float x, float y) { return fmin(x, y); }
float atan2f(float y, float x) { return atan2(y, x); }
float remquof(float x, float y, int *quotient) { return remquo(x, y, quotient); }
float frexpf(float x, int *exponent) { return frexp(x, exponent); }
float ldexpf(float x, int exponent) { return narrowed(ldexp(x, exponent)); }
float scalbnf(float x, int exponent) { return narrowed(scalbn(x, exponent)); }
float scalblnf(float x, long exponent) { return narrowed(scalbln(x, exponent)); }
float nanf(const char *text) { return nan(text); }
int ilogbf(float x) { return ilogb(x); }
long lrintf(float x) { return lrint(x); }
long lroundf(float x) { return lround(x); }
long long llrintf(float x) { return llrint(x); }
long long llroundf(float x) { return llround(x); }

float modff(float x, float *whole) {
    double wide_whole, fraction = modf(x, &wide_whole);
    *whole = wide_whole;
    return fraction;
}

static float next_float(float x, double y) {
    if (isunordered(x, y)) return x + y;
    if (x == y) return y;
    if (x == 0) return copysign(0x1p-149, y);
    union { float value; u32 bits; } next = {x};
    next.bits += (x < y) == (x > 0) ? 1 : -1;
    if (isinf(next.value)) errno = ERANGE;
    return next.value;
}

float nextafterf(float x, float y) { return next_float(x, y); }
float nexttowardf(float x, long double y) { return next_float(x, y); }
