/* Between integers and floating point. In the names, si is a word, di 64 bits, sf a float and df a double.
   C leaves a number that does not fit undefined. Here it gives the nearest that does, and a NaN counts as infinite. */

#include "arithmetic.h"

/* Without its sign and its fraction, and no more than the limit. */
static u64 whole_part(u64 bits, u64 limit) {
    int exponent = EXPONENT_OF(bits) - BIAS;
    if (exponent < 0) return 0;
    if (exponent > 63) return limit;
    u64 whole = (bits << 11 | JOIN(SIGN_BIT, 0)) >> (63 - exponent);
    return whole < limit ? whole : limit;
}

static i64 to_signed(u64 bits, u64 largest) {
    return SIGN_OF(bits) ? -whole_part(bits, largest + 1) : whole_part(bits, largest);
}

int __fixdfsi(u64 bits) { return to_signed(bits, ~0u >> 1); }
i64 __fixdfdi(u64 bits) { return to_signed(bits, ~0ull >> 1); }
u32 __fixunsdfsi(u64 bits) { return SIGN_OF(bits) ? 0 : whole_part(bits, ~0u); }
u64 __fixunsdfdi(u64 bits) { return SIGN_OF(bits) ? 0 : whole_part(bits, ~0ull); }

int __fixsfsi(u32 bits) { return __fixdfsi(__extendsfdf2(bits)); }
i64 __fixsfdi(u32 bits) { return __fixdfdi(__extendsfdf2(bits)); }
u32 __fixunssfsi(u32 bits) { return __fixunsdfsi(__extendsfdf2(bits)); }
u64 __fixunssfdi(u32 bits) { return __fixunsdfdi(__extendsfdf2(bits)); }

u64 __floatdidf(i64 number) { return __round_to_double(SIGN_OF(number), 0, ABSOLUTE(number)); }
u64 __floatundidf(u64 number) { return __round_to_double(0, 0, number); }
u64 __floatsidf(int number) { return __floatdidf(number); }
u64 __floatunsidf(u32 number) { return __floatundidf(number); }

u32 __floatdisf(i64 number) { return __round_to_float(SIGN_OF(number), 0, ABSOLUTE(number)); }
u32 __floatundisf(u64 number) { return __round_to_float(0, 0, number); }
u32 __floatsisf(int number) { return __floatdisf(number); }
u32 __floatunsisf(u32 number) { return __floatundisf(number); }
