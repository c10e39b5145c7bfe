/* The hyperbolic functions, in forms that subtract no nearly equal numbers. Each works on the magnitude of x. */

#include "wide.h"

static double signed_as(double x, wide magnitude) {
    return narrow(with_sign(magnitude, SIGN_OF(BITS(x))));
}

double sinh(double x) {
    if (!IS_FINITE(x)) return x;
    wide grown = __wide_expm1(widen(fabs(x)));
    return signed_as(x, scaled(add(grown, divide(grown, add(grown, ONE))), -1));
}

double cosh(double x) {
    if (!IS_FINITE(x)) return fabs(x);
    wide power = __wide_exp(widen(fabs(x)), ZERO);
    return narrow(scaled(add(power, divide(ONE, power)), -1));
}

double tanh(double x) {
    if (IS_NAN(BITS(x))) return x;
    wide grown = __wide_expm1(scaled(widen(fabs(x)), 1));
    return signed_as(x, divide(grown, add(grown, scaled(ONE, 1))));
}

double asinh(double x) {
    if (!IS_FINITE(x)) return x;
    wide a = widen(fabs(x)), square = multiply(a, a);
    return signed_as(x, __wide_log1p(add(a, divide(square, add(ONE, root(add(ONE, square)))))));
}

double acosh(double x) {
    if (x <= 1) return x == 1 ? 0 : __domain_error();
    if (!IS_FINITE(x)) return x;
    wide above = subtract(widen(x), ONE);
    return narrow(__wide_log1p(add(above, root(multiply(above, add(widen(x), ONE))))));
}

double atanh(double x) {
    if (IS_NAN(BITS(x))) return x;
    if (fabs(x) >= 1) return fabs(x) == 1 ? __pole(SIGN_OF(BITS(x))) : __domain_error();
    wide a = widen(fabs(x));
    return signed_as(x, scaled(__wide_log1p(divide(scaled(a, 1), subtract(ONE, a))), -1));
}
