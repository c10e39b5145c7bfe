/* The special cases of math.h. Its accuracy is measured by tools/soak/numbers. */

#include <errno.h>
#include <float.h>
#include <math.h>
#include "check.h"

static int is_same(double a, double b) {
    return isnan(a) ? isnan(b) : a == b && signbit(a) == signbit(b);
}

#define WITH(number, result, expected) CHECK((errno = 0, is_same(result, expected)) && errno == number)
#define IS(result, expected) WITH(0, result, expected)

static void errors(void) {
    double (*const OUTSIDE_AT_MINUS_TWO[])(double) = {sqrt, log, log2, log10, log1p, asin, acos, acosh, atanh, tgamma};
    for (int i = 0; i < 10; i++) WITH(EDOM, OUTSIDE_AT_MINUS_TWO[i](-2), NAN);
    WITH(EDOM, sin(INFINITY), NAN);
    WITH(EDOM, pow(-8, 1.0 / 3), NAN);
    WITH(EDOM, fmod(1, 0), NAN);
    WITH(ERANGE, log(0), -INFINITY);
    WITH(ERANGE, pow(-0.0, -3), -INFINITY);
    WITH(ERANGE, atanh(-1), -INFINITY);
    WITH(ERANGE, exp(710), INFINITY);
    WITH(ERANGE, exp(-1e300), 0);
    WITH(ERANGE, exp2(1024), INFINITY);
    WITH(ERANGE, sinh(-711), -INFINITY);
    WITH(ERANGE, pow(-2, 1e300), INFINITY);
    WITH(ERANGE, tgamma(172), INFINITY);
    WITH(ERANGE, lgamma(-3), INFINITY);
    WITH(ERANGE, ldexp(-1, 2147483647), -INFINITY);
    WITH(ERANGE, expf(89), INFINITY);
}

static void limits(void) {
    double (*const ODD[])(double) = {sin, tan, asin, atan, sinh, tanh, asinh, atanh, expm1, log1p, cbrt, sqrt, erf, rint};
    for (int i = 0; i < 14; i++) {
        IS(ODD[i](0.0), 0.0);
        IS(ODD[i](-0.0), -0.0);
        IS(ODD[i](NAN), NAN);
    }
    IS(exp(-INFINITY), 0);
    IS(tanh(-INFINITY), -1);
    IS(erf(INFINITY) + erfc(-INFINITY), 3);
    IS(atan(INFINITY), M_PI_2);
    IS(atan2(-0.0, -0.0), -M_PI);
    IS(atan2(0.0, 0.0), 0);
    IS(atan2(-1, INFINITY), -0.0);
    IS(atan2(INFINITY, INFINITY), M_PI_4);
    IS(acos(1), 0);
    IS(acos(-1), M_PI);
    IS(pow(NAN, 0) + pow(1, NAN) + pow(-1, INFINITY), 3);
    IS(pow(-INFINITY, -3), -0.0);
    IS(pow(0.5, -INFINITY), INFINITY);
    IS(hypot(NAN, -INFINITY), INFINITY);
    IS(fmod(-3, INFINITY), -3);
    IS(fmax(NAN, 1) + fmin(2, NAN) + fdim(1, 2) + fdim(5, 1), 7);
}

static void exact_results(void) {
    double ten = 1, factorial = 1, whole;
    for (int n = 0; n <= 22; n++, ten *= 10, factorial *= n) {
        CHECK(pow(10, n) == ten && log10(ten) == n && log2(exp2(n)) == n && tgamma(n + 1) == factorial);
        CHECK(cbrt(n * n * n) == n && hypot(3 * n, 4 * n) == 5 * n && pow(-n, 3) == -n * n * n);
    }
    int number;
    IS(modf(-2.0, &whole), -0.0);
    CHECK(whole == -2 && frexp(DBL_TRUE_MIN, &number) == 0.5 && number == -1073 && ilogb(0.75) == -1 && logb(8) == 3);
    CHECK(remquo(-7, 2, &number) == 1 && number == -4 && scalbn(3, -1075) == 2 * DBL_TRUE_MIN);
    CHECK(nextafter(1, 2) == 1 + DBL_EPSILON && nextafter(0, -1) == -DBL_TRUE_MIN && nextafterf(-1, -2) == -1 - FLT_EPSILON);
    CHECK(lround(-2.5) == -3 && lrint(2.5) == 2 && llround(1e15 + 0.5) == 1000000000000001 && llrint(-3.5) == -4);
    CHECK(sqrtf(2) == 1.41421354f && sinl(M_PI_2) == 1 && fabsl(-2) == 2 && fmaf(4097, 4097, 0x1p-40f) == 16785410);
    CHECK(fpclassify(FLT_TRUE_MIN) == FP_SUBNORMAL && isnormal((double)FLT_TRUE_MIN) && isnormal(FLT_MIN) && !isfinite(NAN));
    CHECK(isless(1, 2) && islessequal(2, 2) && !isgreaterequal(1, NAN) && isunordered(NAN, 1) && islessgreater(2, 1));
}

int main(void) {
    errors();
    limits();
    exact_results();
    return DONE();
}
