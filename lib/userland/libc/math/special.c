/* The error function and the gamma function. */

#include "wide.h"

#define ROOT_OF_PI ((wide){0xe2dfc48da77b553dull, -63, 0})
#define ROOT_OF_TWO_PI ((wide){0xa06c98ffb1382cb3ull, -62, 0})

/* e^(-x^2) / sqrt(pi). The square is taken in two parts, of which the larger is exact. */
static wide bell(wide x) {
    wide head = head_of(x, 32);
    wide power = __wide_exp(with_sign(multiply(head, head), SIGN_BIT), multiply(subtract(head, x), add(head, x)));
    return divide(power, ROOT_OF_PI);
}

/* 2 bell(x) (x + 2x^3/3 + 4x^5/15 + ...), which is quick below 1. */
static wide erf_of_small(wide x) {
    wide step = scaled(multiply(x, x), 1), sum = ONE;
    for (int odd = 45; odd > 1; odd -= 2) sum = add(ONE, divide(multiply(sum, step), from_integer(odd)));
    return scaled(multiply(bell(x), multiply(x, sum)), 1);
}

/* bell(x) / (x + (1/2) / (x + (2/2) / (x + (3/2) / ...))), which is the quicker the larger x is. */
static wide erfc_of_large(double x) {
    wide a = widen(x), rest = a;
    for (int k = 20 + 260 / (x * x); k > 0; k--) rest = add(a, divide(scaled(from_integer(k), -1), rest));
    return divide(bell(a), rest);
}

double erf(double x) {
    if (IS_NAN(BITS(x))) return x;
    if (fabs(x) < 1) return narrow(erf_of_small(widen(x)));
    return copysign(narrow(subtract(ONE, erfc_of_large(fabs(x)))), x);
}

double erfc(double x) {
    if (!IS_FINITE(x)) return x > 0 ? 0 : x < 0 ? 2 : x;
    if (fabs(x) < 1) return narrow(subtract(ONE, erf_of_small(widen(x))));
    return narrow(x > 0 ? erfc_of_large(x) : subtract(scaled(ONE, 1), erfc_of_large(-x)));
}

/* Stirling's formula is gamma(z) = sqrt(2 pi) z^(z - 1/2) e^(correction - z). From 16 on, these terms are enough. */
static wide correction(wide z) {
    static const int TERMS[][2] = {{1, 12},   {-1, 360},      {1, 1260}, {-1, 1680},
                                   {1, 1188}, {-691, 360360}, {1, 156},  {-3617, 122400}};
    wide square = multiply(z, z), sum = ZERO;
    for (int k = 7; k >= 0; k--) {
        sum = add(divide(from_integer(TERMS[k][0]), from_integer(TERMS[k][1])), divide(sum, square));
    }
    return divide(sum, z);
}

/* For a positive z. A smaller one is raised by gamma(z) = gamma(z + 1) / z. */
static wide gamma_of(wide z) {
    wide product = ONE;
    for (; MAGNITUDE(z) <= 4; z = add(z, ONE)) product = multiply(product, z);
    wide power = __wide_pow(z, subtract(z, scaled(ONE, -1)));
    return divide(multiply(multiply(ROOT_OF_TWO_PI, power), __wide_exp(with_sign(z, SIGN_BIT), correction(z))), product);
}

static wide log_gamma_of(wide z) {
    if (MAGNITUDE(z) <= 4) return __wide_log(gamma_of(z));
    wide main_terms = subtract(multiply(subtract(z, scaled(ONE, -1)), __wide_log(z)), z);
    return add(main_terms, add(__wide_log(ROOT_OF_TWO_PI), correction(z)));
}

/* gamma(x) gamma(-x), which is -pi / (x sin(pi x)), for a negative x that is not whole. */
static wide reflection(double x) {
    double halves = 2 * fmod(x, 2), quarters = rint(halves);
    wide sine = __wide_sin(multiply(widen(halves - quarters), HALF_PI), quarters);
    return divide(scaled(HALF_PI, 1), multiply(widen(-x), sine));
}

double tgamma(double x) {
    if (IS_ZERO(x)) return __pole(SIGN_OF(BITS(x)));
    if (x < 0 && x == trunc(x)) return __domain_error();
    if (!IS_FINITE(x)) return x;
    wide gamma = gamma_of(widen(fmin(fabs(x), 300))); /* past that it overflows either way */
    return narrow(x > 0 ? gamma : divide(reflection(x), gamma));
}

double lgamma(double x) {
    if (!IS_FINITE(x)) return fabs(x);
    if (x <= 0 && x == trunc(x)) return __pole(0);
    if (x == 1 || x == 2) return 0;
    wide logarithm = log_gamma_of(widen(fabs(x)));
    return narrow(x > 0 ? logarithm : subtract(__wide_log(with_sign(reflection(x), 0)), logarithm));
}
