/* x = 2^k m, with m near 1. Then log m = 2 (s + s^3/3 + s^5/5 + ...), where s = (m - 1) / (m + 1) is at most 0.18. */

#include "wide.h"

#define LOG10E ((wide){0xde5bd8a937287195ull, -65, 0})
#define TOP_OF_ROOT_2 0xb504f333u

static wide split(wide x, wide *k) {
    int exponent = MAGNITUDE(x) - (HIGH(x.significand) <= TOP_OF_ROOT_2);
    *k = from_integer(exponent);
    return scaled(x, -exponent);
}

/* s^3/3 + s^5/5 + ... */
static wide higher_terms(wide s) {
    wide square = multiply(s, s);
    return multiply(multiply(s, square), series(square, __inverse_odds + 1, 1, 14));
}

static wide log_near_one(wide difference) {
    wide s = divide(difference, add(scaled(ONE, 1), difference));
    return scaled(add(s, higher_terms(s)), 1);
}

wide __wide_log(wide x) {
    wide k, m = split(x, &k);
    return add(multiply(k, LN2), log_near_one(subtract(m, ONE)));
}

wide __wide_log1p(wide x) {
    return MAGNITUDE(x) < -1 ? log_near_one(x) : __wide_log(add(ONE, x));
}

/* e^(y log x) multiplies the error of the logarithm by up to 745. So the logarithm is kept in two parts: a head so
   short that its product with y is exact, and a small tail. */
wide __wide_pow(wide x, wide y) {
    wide k, m = split(x, &k), above = subtract(m, ONE), sum = add(m, ONE);
    wide s = divide(above, sum), s_head = head_of(s, 10);
    wide s_tail = divide(subtract(above, multiply(s_head, sum)), sum);
    wide of_k = multiply(k, LN2_HEAD), of_m = scaled(s_head, 1), head = head_of(add(of_k, of_m), 10);
    wide small = add(scaled(add(s_tail, higher_terms(s)), 1), multiply(k, LN2_TAIL));
    wide tail = add(add(subtract(of_k, head), of_m), small);
    return __wide_exp(multiply(y, head), multiply(y, tail));
}

static double logarithm(double x, wide factor) {
    if (IS_ZERO(x)) return __pole(SIGN_BIT);
    if (x < 0) return __domain_error();
    if (x == 1) return 0;
    return IS_FINITE(x) ? narrow(multiply(__wide_log(widen(x)), factor)) : x;
}

double log(double x) {
    return logarithm(x, ONE);
}

double log2(double x) {
    return logarithm(x, LOG2E);
}

double log10(double x) {
    return logarithm(x, LOG10E);
}

double log1p(double x) {
    if (x <= -1) return x == -1 ? __pole(SIGN_BIT) : __domain_error();
    return IS_FINITE(x) && !IS_ZERO(x) ? narrow(__wide_log1p(widen(x))) : x;
}

double pow(double x, double y) {
    if (x == 1 || IS_ZERO(y)) return 1;
    if (isunordered(x, y)) return FROM_BITS(NAN_BITS);
    if (!IS_FINITE(y)) return x == -1 ? 1 : (fabs(x) > 1) == (y > 0) ? HUGE_VAL : 0;
    /* Of y's 64 bits, this many stand before the point. */
    wide power = widen(y);
    int whole_bits = MAGNITUDE(power);
    int is_whole = whole_bits >= 64 || (whole_bits > 0 && power.significand << whole_bits == 0);
    int is_odd = is_whole && whole_bits < 64 && power.significand << (whole_bits - 1) != 0;
    u32 sign = is_odd ? SIGN_OF(BITS(x)) : 0;
    if (IS_ZERO(x)) return y < 0 ? __pole(sign) : FROM_BITS(JOIN(sign, 0));
    if (!IS_FINITE(x)) return FROM_BITS(JOIN(sign, 0) | (y < 0 ? 0 : INFINITY_BITS));
    if (x < 0 && !is_whole) return __domain_error();
    return narrow(with_sign(__wide_pow(with_sign(widen(x), 0), power), sign));
}
