#include "wide.h"

#define INFINITE_EXPONENT 10000

wide from_parts(u32 sign, int exponent, u64 significand) {
    if (significand == 0) return (wide){0, ZERO_EXPONENT, sign};
    int shift = HIGH(significand) >> 30 ? !SIGN_OF(significand) : __clzdi2(significand);
    return (wide){significand << shift, exponent - shift, sign};
}

wide from_integer(int number) {
    return from_parts(number & SIGN_BIT, 0, ABSOLUTE((i64)number));
}

wide widen(double x) {
    int exponent;
    u64 significand = __unpack_double(BITS(x), &exponent);
    return from_parts(SIGN_OF(BITS(x)), IS_FINITE(x) ? exponent - 11 : INFINITE_EXPONENT, significand << 11);
}

double narrow(wide x) {
    double result = FROM_BITS(__round_to_double(x.sign, x.exponent, x.significand));
    if (!IS_FINITE(result) || (IS_ZERO(result) && x.significand != 0)) errno = ERANGE;
    return result;
}

int nearest_integer(wide x) {
    int number = MAGNITUDE(x) < 0 ? 0 : ((x.significand >> (63 - MAGNITUDE(x))) + 1) >> 1;
    return x.sign ? -number : number;
}

wide with_sign(wide x, u32 sign) {
    x.sign = sign;
    return x;
}

wide scaled(wide x, int exponent) {
    x.exponent += exponent;
    return x;
}

/* Only the first so many bits. */
wide head_of(wide x, int bits) {
    x.significand &= ~0ull << (64 - bits);
    return x;
}

wide add(wide a, wide b) {
    const wide *greater = &a, *lesser = &b;
    if (a.exponent < b.exponent || (a.exponent == b.exponent && a.significand < b.significand)) {
        greater = &b;
        lesser = &a;
    }
    int distance = greater->exponent - lesser->exponent;
    u64 aligned = distance < 64 ? lesser->significand >> distance : 0;
    if (a.sign != b.sign) return from_parts(greater->sign, greater->exponent, greater->significand - aligned);
    u64 sum = greater->significand + aligned;
    int carry = sum < aligned;
    return (wide){carry ? TOP_BIT | sum >> 1 : sum, greater->exponent + carry, a.sign};
}

wide subtract(wide a, wide b) {
    b.sign ^= SIGN_BIT;
    return add(a, b);
}

wide multiply(wide a, wide b) {
    u64 high = __multiply_high(a.significand, b.significand);
    int exponent = a.exponent + b.exponent + 64;
    if (SIGN_OF(high)) return (wide){high, exponent, a.sign ^ b.sign};
    return from_parts(a.sign ^ b.sign, exponent - 1, high << 1 | a.significand * b.significand >> 63);
}

/* Long division, with two digits of 32 bits. Each is guessed from the divisor's upper half, and then put right. */
wide divide(wide a, wide b) {
    u64 divisor = b.significand, quotient = 0;
    int whole = a.significand >= divisor;
    u64 rest = a.significand - (whole ? divisor : 0);
    for (int step = 0; step < 2; step++) {
        u32 digit = HIGH(rest) < HIGH(divisor) ? __divide_to_word(rest, HIGH(divisor)) : ~0u;
        rest -= (u64)digit * HIGH(divisor);
        for (; HIGH(rest) == 0 && (u64)digit * LOW(divisor) > rest << 32; rest += HIGH(divisor)) digit--;
        rest = (rest << 32) - (u64)digit * LOW(divisor);
        quotient = quotient << 32 | digit;
    }
    return from_parts(a.sign ^ b.sign, a.exponent - b.exponent - 64 + whole, whole ? TOP_BIT | quotient >> 1 : quotient);
}

/* Newton's method doubles the right bits with each step: on one word until there are 16, and then to 32 and 64. */
wide root(wide x) {
    if (x.significand == 0) return x;
    int is_odd = x.exponent & 1;
    u32 top = HIGH(x.significand) >> is_odd, guess = 0xc000;
    for (int step = 0; step < 4; step++) guess = (guess + top / guess) / 2;
    wide y = from_parts(0, (x.exponent + is_odd + 32) / 2, guess);
    for (int step = 0; step < 2; step++) y = scaled(add(y, divide(x, y)), -1);
    return y;
}

/* By Horner's rule. The terms shrink quickly, so every partial sum lies between 0 and 2. */
wide series(wide x, const u64 *coefficients, int step, int terms) {
    u64 fraction = MAGNITUDE(x) > -64 ? x.significand >> -MAGNITUDE(x) : 0, sum = 0;
    while (terms-- > 0) {
        u64 rest = __multiply_high(fraction, sum);
        sum = coefficients[terms * step] + (x.sign ? -rest : rest);
    }
    return from_parts(0, -63, sum);
}

#define OVER(number) ((TOP_BIT + (number) / 2) / (number))

const u64 __inverse_factorials[21] = {
    OVER(1), OVER(1), OVER(2), OVER(6), OVER(24), OVER(120), OVER(720), OVER(5040), OVER(40320), OVER(362880),
    OVER(3628800), OVER(39916800), OVER(479001600), OVER(6227020800), OVER(87178291200), OVER(1307674368000),
    OVER(20922789888000), OVER(355687428096000), OVER(6402373705728000), OVER(121645100408832000),
    OVER(2432902008176640000),
};

const u64 __inverse_odds[15] = {
    OVER(1),  OVER(3),  OVER(5),  OVER(7),  OVER(9),  OVER(11), OVER(13), OVER(15),
    OVER(17), OVER(19), OVER(21), OVER(23), OVER(25), OVER(27), OVER(29),
};

double __domain_error(void) {
    errno = EDOM;
    return FROM_BITS(NAN_BITS);
}

double __pole(u32 sign) {
    errno = ERANGE;
    return FROM_BITS(JOIN(sign, 0) | INFINITY_BITS);
}
