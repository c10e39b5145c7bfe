/* e^x = 2^k e^r, where k is chosen to make r small, and e^r comes from its Taylor series. */

#include "wide.h"

/* e to a power of this magnitude is far out of any double's range. */
#define TOO_LARGE 13

/* For an x of at most a half. */
static wide expm1_of_small(wide x) {
    return multiply(x, series(x, __inverse_factorials + 1, 1, 16));
}

wide __wide_exp(wide head, wide tail) {
    if (MAGNITUDE(head) >= TOO_LARGE) return scaled(ONE, head.sign ? -(1 << TOO_LARGE) : 1 << TOO_LARGE);
    int k = nearest_integer(multiply(add(head, tail), LOG2E));
    wide count = from_integer(k);
    wide r = add(subtract(head, multiply(count, LN2_HEAD)), subtract(tail, multiply(count, LN2_TAIL)));
    return scaled(add(ONE, expm1_of_small(r)), k);
}

wide __wide_expm1(wide x) {
    return MAGNITUDE(x) < 0 ? expm1_of_small(x) : subtract(__wide_exp(x, ZERO), ONE);
}

double exp(double x) {
    if (!IS_FINITE(x)) return x < 0 ? 0 : x;
    return narrow(__wide_exp(widen(x), ZERO));
}

double exp2(double x) {
    if (!IS_FINITE(x)) return x < 0 ? 0 : x;
    wide power = widen(x);
    return narrow(__wide_exp(multiply(head_of(power, 24), LN2_HEAD),
                             add(multiply(subtract(power, head_of(power, 24)), LN2_HEAD), multiply(power, LN2_TAIL))));
}

double expm1(double x) {
    if (!IS_FINITE(x)) return x < 0 ? -1 : x;
    return narrow(__wide_expm1(widen(x)));
}
