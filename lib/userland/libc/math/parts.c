/* A number's sign, kind and exponent, and its neighbours. All of these are exact. */

#include "wide.h"
#include <limits.h>

int __classify(double x, int size) {
    int field = EXPONENT_OF(BITS(x));
    if (field == NOT_FINITE) return IS_NAN(BITS(x)) ? FP_NAN : FP_INFINITE;
    if (IS_ZERO(x)) return FP_ZERO;
    return field <= (size == sizeof(float) ? BIAS - FLOAT_BIAS : 0) ? FP_SUBNORMAL : FP_NORMAL;
}

int __sign_bit(double x) {
    return IS_NEGATIVE(x);
}

int __order(double x, double y) {
    return x < y ? 1 : x == y ? 2 : x > y ? 4 : 0;
}

double fabs(double x) {
    return FROM_BITS(MAGNITUDE_OF(BITS(x)));
}

double copysign(double x, double y) {
    return FROM_BITS(MAGNITUDE_OF(BITS(x)) | JOIN(SIGN_OF(BITS(y)), 0));
}

double nan(const char *text) {
    (void)text;
    return FROM_BITS(NAN_BITS);
}

double fmax(double x, double y) {
    return IS_NAN(BITS(x)) || x < y || (x == y && IS_NEGATIVE(x)) ? y : x;
}

double fmin(double x, double y) {
    return IS_NAN(BITS(x)) || x > y || (x == y && IS_NEGATIVE(y)) ? y : x;
}

double fdim(double x, double y) {
    double difference = x <= y ? 0 : x - y;
    if (!IS_FINITE(difference) && IS_FINITE(x) && IS_FINITE(y)) errno = ERANGE;
    return difference;
}

double frexp(double x, int *exponent) {
    *exponent = 0;
    if (IS_ZERO(x) || !IS_FINITE(x)) return x;
    wide number = widen(x);
    *exponent = MAGNITUDE(number);
    return narrow(scaled(number, -*exponent));
}

double ldexp(double x, int exponent) {
    const int ENOUGH = 4 * BIAS;
    if (!IS_FINITE(x)) return x;
    return narrow(scaled(widen(x), exponent > ENOUGH ? ENOUGH : exponent < -ENOUGH ? -ENOUGH : exponent));
}

double scalbn(double x, int exponent) {
    return ldexp(x, exponent);
}

double scalbln(double x, long exponent) {
    return ldexp(x, exponent);
}

int ilogb(double x) {
    if (!IS_ZERO(x) && IS_FINITE(x)) return MAGNITUDE(widen(x)) - 1;
    errno = EDOM;
    return IS_ZERO(x) ? FP_ILOGB0 : INT_MAX;
}

double logb(double x) {
    return IS_ZERO(x) ? __pole(SIGN_BIT) : IS_FINITE(x) ? ilogb(x) : fabs(x);
}

double nextafter(double x, double y) {
    if (isunordered(x, y)) return FROM_BITS(NAN_BITS);
    if (x == y) return y;
    if (IS_ZERO(x)) return copysign(FROM_BITS(1), y);
    double next = FROM_BITS(BITS(x) + ((x < y) == (x > 0) ? 1 : -1));
    if (!IS_FINITE(next)) errno = ERANGE;
    return next;
}

double nexttoward(double x, long double y) {
    return nextafter(x, y);
}
