/* x y + z, rounded once. The sum is taken in 128 bits, of which the lowest is sticky: see ../arithmetic/rounding.c. */

#include "wide.h"

struct term {
    u64 high, low;
    int exponent; /* of the high half */
    u32 sign;
};

static void align(struct term *term, int exponent) {
    for (; term->exponent < exponent && (term->high || term->low > 1); term->exponent++) {
        term->low = term->high << 63 | term->low >> 1 | (term->low & 1);
        term->high >>= 1;
    }
    term->exponent = exponent;
}

static void negate(struct term *term) {
    term->high = -term->high - (term->low != 0);
    term->low = -term->low;
}

/* The top two bits of each term are clear, which leaves room for a carry and a sign. */
static wide fused(double x, double y, double z) {
    wide a = widen(x), b = widen(y), c = widen(z);
    u64 left = a.significand >> 1, right = b.significand >> 1;
    struct term sum = {__multiply_high(left, right), left * right, a.exponent + b.exponent + 66, a.sign ^ b.sign};
    struct term other = {c.significand >> 2, 0, c.exponent + 2, c.sign};
    if (sum.exponent < other.exponent) align(&sum, other.exponent);
    else align(&other, sum.exponent);
    if (sum.sign != other.sign) negate(&other);
    sum.low += other.low;
    sum.high += other.high + (sum.low < other.low);
    if (SIGN_OF(sum.high)) {
        negate(&sum);
        sum.sign ^= SIGN_BIT;
    }
    if (sum.high == 0 && sum.low == 0) return ZERO;
    for (; !SIGN_OF(sum.high); sum.low <<= 1, sum.exponent--) sum.high = sum.high << 1 | sum.low >> 63;
    return (wide){sum.high | (sum.low != 0), sum.exponent, sum.sign};
}

/* Whether the product is zero, infinite or not a number, so that taking it apart from the sum loses nothing. */
static int has_plain_product(double x, double y) {
    return !IS_FINITE(x) || !IS_FINITE(y) || IS_ZERO(x) || IS_ZERO(y);
}

double fma(double x, double y, double z) {
    if (has_plain_product(x, y)) return x * y + z;
    return IS_FINITE(z) ? narrow(fused(x, y, z)) : z;
}

float fmaf(float x, float y, float z) {
    if (has_plain_product(x, y) || !IS_FINITE(z)) return fma(x, y, z);
    wide sum = fused(x, y, z);
    union { u32 bits; float value; } result = {__round_to_float(sum.sign, sum.exponent, sum.significand)};
    return result.value;
}
