/* The four operations on doubles. Each is exact and then rounded once: see rounding.c. */

#include "arithmetic.h"

u64 __negdf2(u64 a) {
    return a ^ JOIN(SIGN_BIT, 0);
}

u64 __adddf3(u64 a, u64 b) {
    if (MAGNITUDE_OF(a) < MAGNITUDE_OF(b)) {
        u64 smaller = a;
        a = b;
        b = smaller;
    }
    u32 subtracts = SIGN_OF(a ^ b);
    if (EXPONENT_OF(a) == NOT_FINITE) return IS_NAN(a) ? a | NAN_BITS : b == __negdf2(a) ? NAN_BITS : a;
    if (subtracts && MAGNITUDE_OF(a) == MAGNITUDE_OF(b)) return 0;
    if (MAGNITUDE_OF(b) == 0) return a;
    int exponent, lesser_exponent;
    u64 greater = __unpack_double(a, &exponent) << 10;
    u64 lesser = __unpack_double(b, &lesser_exponent) << 10;
    lesser = __shift_right_sticky(lesser, exponent - lesser_exponent);
    return __round_to_double(SIGN_OF(a), exponent - 10, subtracts ? greater - lesser : greater + lesser);
}

u64 __subdf3(u64 a, u64 b) {
    return __adddf3(a, IS_NAN(b) ? b : __negdf2(b));
}

/* A product of which a factor is infinite or not a number. */
static u64 special_product(u64 a, u64 b) {
    if (IS_NAN(a) || IS_NAN(b)) return (IS_NAN(a) ? a : b) | NAN_BITS;
    if (MAGNITUDE_OF(a) == 0 || MAGNITUDE_OF(b) == 0) return NAN_BITS;
    return JOIN(SIGN_OF(a ^ b), 0) | INFINITY_BITS;
}

u64 __muldf3(u64 a, u64 b) {
    if (EXPONENT_OF(a) == NOT_FINITE || EXPONENT_OF(b) == NOT_FINITE) return special_product(a, b);
    int a_exponent, b_exponent;
    u64 left = __unpack_double(a, &a_exponent) << 11, right = __unpack_double(b, &b_exponent) << 11;
    u64 product = __multiply_high(left, right) | (left * right != 0);
    return __round_to_double(SIGN_OF(a ^ b), a_exponent + b_exponent - 2 * 11 + 64, product);
}

u64 __divdf3(u64 a, u64 b) {
    u32 sign = SIGN_OF(a ^ b);
    if (MAGNITUDE_OF(b) == 0) return special_product(a, b | INFINITY_BITS);
    if (IS_NAN(b)) return special_product(a, b);
    if (EXPONENT_OF(a) == NOT_FINITE) return special_product(a, EXPONENT_OF(b) == NOT_FINITE ? 0 : b);
    if (EXPONENT_OF(b) == NOT_FINITE) return JOIN(sign, 0);
    int a_exponent, b_exponent;
    i64 rest = __unpack_double(a, &a_exponent);
    u64 divisor = __unpack_double(b, &b_exponent), quotient = 0;
    /* Long division, 28 bits at a time. A digit guessed from the divisor's top 32 bits is at most 1 too large. */
    for (int step = 0; step < 2; step++) {
        u32 digit = __divide_to_word((u64)rest << 7, divisor >> 21);
        for (rest = ((u64)rest << 28) - digit * divisor; rest < 0; rest += divisor) digit--;
        quotient = (quotient << 28) + digit;
    }
    return __round_to_double(sign, a_exponent - b_exponent - 2 * 28 - 6, quotient << 6 | (rest != 0));
}
