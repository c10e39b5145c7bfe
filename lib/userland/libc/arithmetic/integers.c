/* Multiplying and dividing 64-bit integers. A division by zero faults, as it does for a word. */

#include "arithmetic.h"

u64 __muldi3(u64 a, u64 b) {
    return (u64)LOW(a) * LOW(b) + JOIN(HIGH(a) * LOW(b) + LOW(a) * HIGH(b), 0);
}

/* The upper 64 bits of the 128-bit product. */
u64 __multiply_high(u64 a, u64 b) {
    u64 one = (u64)HIGH(a) * LOW(b) + HIGH((u64)LOW(a) * LOW(b));
    u64 other = (u64)LOW(a) * HIGH(b) + LOW(one);
    return (u64)HIGH(a) * HIGH(b) + HIGH(one) + HIGH(other);
}

/* Long division, with two digits of 16 bits. The divisor's top bit is set, and it exceeds the dividend's upper half.
   A digit guessed from the divisor's upper digit alone is never too small, and at most 2 too large. */
u32 __divide_to_word(u64 dividend, u32 divisor) {
    u32 rest = HIGH(dividend), quotient = 0;
    for (int place = 16; place >= 0; place -= 16) {
        u32 digit = rest / (divisor >> 16);
        i64 left = ((u64)rest << 16 | (LOW(dividend) >> place & 0xffff)) - (u64)digit * divisor;
        for (; left < 0; left += divisor) digit--;
        rest = left;
        quotient = quotient << 16 | digit;
    }
    return quotient;
}

u64 __udivdi3(u64 dividend, u64 divisor) {
    if (HIGH(divisor) == 0) {
        if (HIGH(dividend) == 0) return LOW(dividend) / LOW(divisor);
        u32 high = HIGH(dividend) / LOW(divisor);
        u64 rest = JOIN(HIGH(dividend) - high * LOW(divisor), dividend);
        int shift = __clzsi2(LOW(divisor));
        return JOIN(high, __divide_to_word(rest << shift, LOW(divisor) << shift));
    }
    /* The quotient fits in a word. The divisor's top 32 bits give it, or one more. */
    int shift = __clzsi2(HIGH(divisor));
    u32 guess = __divide_to_word(dividend >> 1, HIGH(divisor << shift)) >> (31 - shift);
    if (guess > 0) guess--;
    return guess + (dividend - guess * divisor >= divisor);
}

u64 __umoddi3(u64 dividend, u64 divisor) {
    return dividend - __udivdi3(dividend, divisor) * divisor;
}

u64 __udivmoddi4(u64 dividend, u64 divisor, u64 *remainder) {
    u64 quotient = __udivdi3(dividend, divisor);
    if (remainder) *remainder = dividend - quotient * divisor;
    return quotient;
}

u64 __divdi3(i64 dividend, i64 divisor) {
    u64 quotient = __udivdi3(ABSOLUTE(dividend), ABSOLUTE(divisor));
    return (dividend ^ divisor) < 0 ? -quotient : quotient;
}

u64 __moddi3(i64 dividend, i64 divisor) {
    return dividend - __divdi3(dividend, divisor) * divisor;
}

u64 __divmoddi4(i64 dividend, i64 divisor, u64 *remainder) {
    u64 quotient = __divdi3(dividend, divisor);
    *remainder = dividend - quotient * divisor;
    return quotient;
}
