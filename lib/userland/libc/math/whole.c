/* Whole numbers and remainders. All of these are exact. */

#include "wide.h"

double trunc(double x) {
    int exponent = EXPONENT_OF(BITS(x)) - BIAS;
    if (exponent >= 52) return x;
    return FROM_BITS(BITS(x) & (exponent < 0 ? TOP_BIT : ~0ull << (52 - exponent)));
}

double floor(double x) {
    double whole = trunc(x);
    return whole > x ? whole - 1 : whole;
}

double ceil(double x) {
    double whole = trunc(x);
    return whole < x ? whole + 1 : whole;
}

/* A tie goes away from zero. */
double round(double x) {
    double whole = trunc(x);
    return fabs(x - whole) >= 0.5 ? whole + copysign(1, x) : whole;
}

/* A tie goes to the even number. From 2^52 on a double has no fraction, so the addition does the rounding. */
double rint(double x) {
    return fabs(x) < 0x1p52 ? copysign(fabs(x) + 0x1p52 - 0x1p52, x) : x;
}

double nearbyint(double x) { return rint(x); }
long lrint(double x) { return rint(x); }
long long llrint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long long llround(double x) { return round(x); }

double modf(double x, double *whole) {
    *whole = trunc(x);
    return copysign(x == *whole ? 0 : x - *whole, x);
}

/* Long division of the magnitudes, a bit at a time. Only the quotient's lowest bits are kept. */
static double rest_of(double x, double y, u32 *quotient) {
    *quotient = 0;
    if (IS_NAN(BITS(x)) || IS_NAN(BITS(y))) return FROM_BITS(NAN_BITS);
    if (!IS_FINITE(x) || IS_ZERO(y)) return __domain_error();
    if (MAGNITUDE_OF(BITS(x)) < MAGNITUDE_OF(BITS(y))) return fabs(x);
    int exponent, last_exponent;
    u64 rest = __unpack_double(BITS(x), &exponent), divisor = __unpack_double(BITS(y), &last_exponent);
    for (;; exponent--, rest <<= 1) {
        *quotient = *quotient << 1 | (rest >= divisor);
        if (rest >= divisor) rest -= divisor;
        if (exponent == last_exponent) return FROM_BITS(__round_to_double(0, exponent, rest));
    }
}

double fmod(double x, double y) {
    u32 quotient;
    return copysign(rest_of(x, y, &quotient), x);
}

/* The quotient is the nearest whole number, and on a tie the even one. */
double remquo(double x, double y, int *quotient) {
    u32 count;
    double rest = rest_of(x, y, &count), missing = fabs(y) - rest;
    if (rest > missing || (rest == missing && count % 2)) {
        rest = -missing;
        count++;
    }
    count &= ~SIGN_BIT;
    *quotient = IS_NEGATIVE(x) != IS_NEGATIVE(y) ? -count : count;
    return IS_NEGATIVE(x) ? -rest : rest;
}

double remainder(double x, double y) {
    int quotient;
    return remquo(x, y, &quotient);
}
