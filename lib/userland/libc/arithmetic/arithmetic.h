/* What MIPS I has no instruction for. Compilers call these functions, under the names that GCC gave them.

   With -msoft-float a double travels exactly as a 64-bit integer does, and a float as a word. So the functions take
   and give bits, and nothing in this folder uses a floating type. */
#ifndef _ARITHMETIC_H
#define _ARITHMETIC_H

typedef unsigned u32;
typedef unsigned long long u64;
typedef long long i64;

#define HIGH(number) ((u32)((u64)(number) >> 32))
#define LOW(number) ((u32)(number))
#define JOIN(high, low) ((u64)(u32)(high) << 32 | (u32)(low))
#define ABSOLUTE(number) ((number) < 0 ? -(u64)(number) : (u64)(number))

/* A double is a sign, 11 bits of exponent and 52 of fraction; a float has 8 and 23. */
#define SIGN_BIT 0x80000000u
#define SIGN_OF(bits) (HIGH(bits) & SIGN_BIT)
#define EXPONENT_OF(bits) ((int)(HIGH(bits) >> 20 & 0x7ff))
#define MAGNITUDE_OF(bits) ((bits) & 0x7fffffffffffffffull)
#define FRACTION_OF(bits) ((bits) & 0xfffffffffffffull)
#define HIDDEN_BIT 0x10000000000000ull
#define BIAS 1023
#define NOT_FINITE 0x7ff
#define INFINITY_BITS 0x7ff0000000000000ull
#define NAN_BITS 0x7ff8000000000000ull
#define IS_NAN(bits) (MAGNITUDE_OF(bits) > INFINITY_BITS)
#define FLOAT_BIAS 127
#define FLOAT_INFINITY_BITS 0x7f800000u

int __clzsi2(u32 number);
int __clzdi2(u64 number);
u32 __divide_to_word(u64 dividend, u32 divisor);
u64 __multiply_high(u64 a, u64 b);

u64 __shift_right_sticky(u64 number, int count);
u64 __unpack_double(u64 bits, int *exponent);
u64 __round_to_double(u32 sign, int exponent, u64 significand);
u32 __round_to_float(u32 sign, int exponent, u64 significand);

u64 __adddf3(u64 a, u64 b);
u64 __subdf3(u64 a, u64 b);
u64 __muldf3(u64 a, u64 b);
u64 __divdf3(u64 a, u64 b);
u64 __extendsfdf2(u32 bits);
u32 __truncdfsf2(u64 bits);

#endif
