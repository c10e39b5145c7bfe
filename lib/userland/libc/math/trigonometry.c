/* An angle is so many quarter turns and a small rest, whose sine or cosine comes from its Taylor series. */

#include "wide.h"

/* The bits of 2/pi, starting 64 places before the point. */
static const u64 TWO_OVER_PI[] = {
    0x0000000000000000ull, 0xa2f9836e4e441529ull, 0xfc2757d1f534ddc0ull, 0xdb6295993c439041ull, 0xfe5163abdebbc561ull,
    0xb7246e3a424dd2e0ull, 0x06492eea09d1921cull, 0xfe1deb1cb129a73eull, 0xe88235f52ebb4484ull, 0xe99c7026b45f7e41ull,
    0x3991d639835339f4ull, 0x9c845f8bbdf9283bull, 0x1ff897ffde05980full, 0xef2f118b5a0a6d1full, 0x6d367ecf27cb09b7ull,
    0x4f463f669e5fea2dull, 0x7527bac7ebe5f17bull, 0x3d0739f78a5292eaull, 0x6bfb5fb11f8d5d08ull, 0x56033046fc7b6babull,
};

static u64 bits_of_two_over_pi(int first) {
    const u64 *words = TWO_OVER_PI + first / 64;
    return words[0] << first % 64 | words[1] >> 1 >> (63 - first % 64);
}

/* Multiplies by 2/pi. Its earlier bits would add only whole turns, so 192 are enough however large the angle is. The
   product keeps 126 bits after the point, because a double can come within 2^-61 of a quarter turn. */
static wide reduce(double angle, int *quarters) {
    wide x = widen(angle);
    *quarters = 0;
    if (MAGNITUDE(x) < 0) return x;
    u64 significand = x.significand >> 11;
    int first = x.exponent + 11 + 62;
    u64 upper = bits_of_two_over_pi(first), middle = bits_of_two_over_pi(first + 64);
    u64 part = significand * middle, low = part + __multiply_high(significand, bits_of_two_over_pi(first + 128));
    u64 high = significand * upper + __multiply_high(significand, middle) + (low < part);
    u64 nearest = (high + (1ull << 61)) >> 62;
    i64 excess = high - (nearest << 62);
    wide rest = add(from_parts(SIGN_OF(excess), -62, ABSOLUTE(excess)), from_parts(0, -126, low));
    *quarters = x.sign ? -(int)nearest : (int)nearest;
    return multiply(rest, with_sign(HALF_PI, x.sign));
}

wide __wide_sin(wide x, int quarters) {
    wide square = with_sign(multiply(x, x), SIGN_BIT);
    wide result = quarters & 1 ? series(square, __inverse_factorials, 2, 11)
                               : multiply(x, series(square, __inverse_factorials + 1, 2, 10));
    if (quarters & 2) result.sign ^= SIGN_BIT;
    return result;
}

static double sine(double x, int more_quarters) {
    if (!IS_FINITE(x)) return IS_NAN(BITS(x)) ? x : __domain_error();
    int quarters;
    wide rest = reduce(x, &quarters);
    return narrow(__wide_sin(rest, quarters + more_quarters));
}

double sin(double x) {
    return sine(x, 0);
}

double cos(double x) {
    return sine(x, 1);
}

double tan(double x) {
    if (!IS_FINITE(x)) return IS_NAN(BITS(x)) ? x : __domain_error();
    int quarters;
    wide rest = reduce(x, &quarters);
    return narrow(divide(__wide_sin(rest, quarters), __wide_sin(rest, quarters + 1)));
}
