/* Comparisons. The caller compares the result with 0, by the operator in the function's name. So for a NaN, each gives
   what makes its own test come out as IEEE 754 says. Apart from the sign, numbers are in the order of their bits. */

#include "arithmetic.h"

static int compare_doubles(u64 a, u64 b, int if_unordered) {
    if (IS_NAN(a) || IS_NAN(b)) return if_unordered;
    if (a == b || MAGNITUDE_OF(a | b) == 0) return 0;
    return (SIGN_OF(a | b) ? a > b : a < b) ? -1 : 1;
}

#define IS_FLOAT_NAN(bits) (((bits) & ~SIGN_BIT) > FLOAT_INFINITY_BITS)

static int compare_floats(u32 a, u32 b, int if_unordered) {
    if (IS_FLOAT_NAN(a) || IS_FLOAT_NAN(b)) return if_unordered;
    if (a == b || (a | b) == SIGN_BIT) return 0;
    return ((a | b) & SIGN_BIT ? a > b : a < b) ? -1 : 1;
}

int __eqdf2(u64 a, u64 b) { return compare_doubles(a, b, 1); }
int __nedf2(u64 a, u64 b) { return compare_doubles(a, b, 1); }
int __ltdf2(u64 a, u64 b) { return compare_doubles(a, b, 1); }
int __ledf2(u64 a, u64 b) { return compare_doubles(a, b, 1); }
int __gtdf2(u64 a, u64 b) { return compare_doubles(a, b, -1); }
int __gedf2(u64 a, u64 b) { return compare_doubles(a, b, -1); }
int __unorddf2(u64 a, u64 b) { return IS_NAN(a) || IS_NAN(b); }

int __eqsf2(u32 a, u32 b) { return compare_floats(a, b, 1); }
int __nesf2(u32 a, u32 b) { return compare_floats(a, b, 1); }
int __ltsf2(u32 a, u32 b) { return compare_floats(a, b, 1); }
int __lesf2(u32 a, u32 b) { return compare_floats(a, b, 1); }
int __gtsf2(u32 a, u32 b) { return compare_floats(a, b, -1); }
int __gesf2(u32 a, u32 b) { return compare_floats(a, b, -1); }
int __unordsf2(u32 a, u32 b) { return IS_FLOAT_NAN(a) || IS_FLOAT_NAN(b); }
