/* Taking floating-point numbers apart, and putting them together.

   In between, a number is significand * 2^exponent. An operation works out at least two bits more than its result
   keeps, and sets the lowest bit if anything was dropped below that. This "sticky" bit tells a tie from a number just
   above one, so the one rounding, to the nearest and on a tie to even, is that of the exact result. */

#include "arithmetic.h"

u64 __shift_right_sticky(u64 number, int count) {
    if (count > 63) return number != 0;
    u64 kept = number >> count;
    return kept | (kept << count != number);
}

/* The significand of a finite number: 53 bits with the top one set, unless it is zero. */
u64 __unpack_double(u64 bits, int *exponent) {
    int biased = EXPONENT_OF(bits);
    u64 significand = FRACTION_OF(bits);
    if (biased > 0) {
        significand |= HIDDEN_BIT;
    } else {
        int shift = __clzdi2(significand) - 11;
        significand <<= shift;
        biased = 1 - shift;
    }
    *exponent = biased - BIAS - 52;
    return significand;
}

/* In both of these the hidden bit is added to the exponent's field, not masked off. So a carry out of the rounding,
   a subnormal number that rounds up to a normal one, and one that rounds up to infinity all come out right. */

u64 __round_to_double(u32 sign, int exponent, u64 significand) {
    if (significand == 0) return JOIN(sign, 0);
    /* Most results are within a few places of the top, where single steps are quicker than counting. */
    if (HIGH(significand) >> 28 == 0) {
        int shift = __clzdi2(significand);
        significand <<= shift;
        exponent -= shift;
    }
    for (; (int)HIGH(significand) >= 0; significand <<= 1) exponent--;
    int field = exponent + 63 + BIAS - 1;
    if (field >= NOT_FINITE - 1) return JOIN(sign, 0) | INFINITY_BITS;
    if (field < 0) {
        significand = __shift_right_sticky(significand, -field);
        field = 0;
    }
    u32 dropped = LOW(significand) << 21, is_odd = LOW(significand) >> 11 & 1;
    return JOIN(sign | field << 20, 0) + (significand >> 11) + (dropped > SIGN_BIT - is_odd);
}

u32 __round_to_float(u32 sign, int exponent, u64 significand) {
    if (significand == 0) return sign;
    int shift = __clzdi2(significand);
    significand <<= shift;
    int field = exponent - shift + 63 + FLOAT_BIAS - 1;
    if (field >= 0xff - 1) return sign | FLOAT_INFINITY_BITS;
    if (field < 0) {
        significand = __shift_right_sticky(significand, -field);
        field = 0;
    }
    u32 kept = HIGH(significand) >> 8, dropped = HIGH(significand) << 24 | (LOW(significand) != 0);
    return (sign | field << 23) + kept + (dropped > SIGN_BIT - (kept & 1));
}
