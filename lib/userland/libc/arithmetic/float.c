/* Floats are worked on as doubles. That rounds twice, which for the four operations gives the same as rounding once,
   because a double has more than twice a float's 24 bits. */

#include "arithmetic.h"

u64 __extendsfdf2(u32 bits) {
    u32 sign = bits & SIGN_BIT, magnitude = bits & ~SIGN_BIT;
    if (magnitude < 1 << 23) return __round_to_double(sign, 1 - FLOAT_BIAS - 23, magnitude);
    u64 widened = JOIN(sign, 0) | (u64)magnitude << 29;
    if (magnitude < FLOAT_INFINITY_BITS) return widened + JOIN((BIAS - FLOAT_BIAS) << 20, 0);
    return widened | (magnitude == FLOAT_INFINITY_BITS ? INFINITY_BITS : NAN_BITS);
}

u32 __truncdfsf2(u64 bits) {
    if (IS_NAN(bits)) return SIGN_OF(bits) | (LOW((bits | NAN_BITS) >> 29) & ~SIGN_BIT);
    int exponent;
    u64 significand = __unpack_double(bits, &exponent);
    return __round_to_float(SIGN_OF(bits), exponent, significand);
}

u32 __negsf2(u32 a) {
    return a ^ SIGN_BIT;
}

static u32 as_doubles(u32 a, u32 b, u64 (*operation)(u64, u64)) {
    return __truncdfsf2(operation(__extendsfdf2(a), __extendsfdf2(b)));
}

u32 __addsf3(u32 a, u32 b) {
    return as_doubles(a, b, __adddf3);
}

u32 __subsf3(u32 a, u32 b) {
    return as_doubles(a, b, __subdf3);
}

u32 __mulsf3(u32 a, u32 b) {
    return as_doubles(a, b, __muldf3);
}

u32 __divsf3(u32 a, u32 b) {
    return as_doubles(a, b, __divdf3);
}
