#include "wide.h"

/* The estimate is put right by the remainder, which is small enough to be told from the low 64 bits of the square. */
double sqrt(double x) {
    if (IS_ZERO(x) || IS_NAN(BITS(x)) || BITS(x) == INFINITY_BITS) return x;
    if (IS_NEGATIVE(x)) return __domain_error();
    wide square = widen(x), estimate = root(square);
    u64 result = estimate.significand >> 7;
    int exponent = estimate.exponent + 7;
    i64 rest = (square.significand << (square.exponent - 2 * exponent)) - result * result;
    for (; rest < 0; rest += 2 * result + 1) result--;
    for (; rest > (i64)(2 * result); rest -= 2 * result - 1) result++;
    return FROM_BITS(__round_to_double(0, exponent, result | (rest != 0)));
}

double hypot(double x, double y) {
    if (isinf(x) || isinf(y)) return HUGE_VAL;
    if (isunordered(x, y)) return FROM_BITS(NAN_BITS);
    wide a = widen(x), b = widen(y);
    return narrow(root(add(multiply(a, a), multiply(b, b))));
}

double cbrt(double x) {
    if (IS_ZERO(x) || !IS_FINITE(x)) return x;
    wide cube = widen(x);
    int third = MAGNITUDE(cube) / 3;
    wide logarithm = __wide_log(with_sign(scaled(cube, -3 * third), 0));
    return narrow(with_sign(scaled(__wide_exp(divide(logarithm, from_integer(3)), ZERO), third), cube.sign));
}
