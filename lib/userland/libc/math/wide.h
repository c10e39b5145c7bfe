/* The functions of math.h work in a wider format than double: 64 bits of significand, and an exponent that cannot
   overflow. The 11 extra bits absorb the errors of the textbook formulas, and the result is rounded once, at the end.
   Since floating point is software here anyway, the wider format costs no more than double would. */
#ifndef _WIDE_H
#define _WIDE_H

#include "../library.h"
#include "../arithmetic/arithmetic.h"
#include "names.h"
#include <math.h>

/* The number is significand * 2^exponent. The significand's top bit is set, unless the number is zero. */
typedef struct {
    u64 significand;
    int exponent;
    u32 sign;
} wide;

#define ZERO_EXPONENT (-1000000)
#define TOP_BIT 0x8000000000000000ull

/* The number is less than 2 to this power, and at least half of that. */
#define MAGNITUDE(x) ((x).exponent + 64)

#define ZERO ((wide){0, ZERO_EXPONENT, 0})
#define ONE ((wide){TOP_BIT, -63, 0})
#define HALF_PI ((wide){0xc90fdaa22168c235ull, -63, 0})
#define LN2 ((wide){0xb17217f7d1cf79acull, -64, 0})
#define LOG2E ((wide){0xb8aa3b295c17f0bcull, -63, 0})

/* ln 2 in two parts. The first is short, so that a multiple of it is exact. */
#define LN2_HEAD ((wide){0xb17217f7d1000000ull, -64, 0})
#define LN2_TAIL ((wide){0xcf79abc9e3b39804ull, -104, 0})

typedef union { double value; u64 bits; } double_bits;
#define BITS(x) ((double_bits){.value = (x)}.bits)
#define FROM_BITS(x) ((double_bits){.bits = (x)}.value)
#define IS_FINITE(x) (EXPONENT_OF(BITS(x)) != NOT_FINITE)
#define IS_ZERO(x) (MAGNITUDE_OF(BITS(x)) == 0)
#define IS_NEGATIVE(x) (SIGN_OF(BITS(x)) != 0)

#define add __add
#define divide __divide
#define from_integer __from_integer
#define from_parts __from_parts
#define head_of __head_of
#define multiply __multiply
#define narrow __narrow
#define nearest_integer __nearest_integer
#define root __root
#define scaled __scaled
#define series __series
#define subtract __subtract
#define widen __widen
#define with_sign __with_sign

/* Infinity becomes a number far beyond any double. `narrow` sets ERANGE if it overflows, or underflows to zero. */
wide widen(double x);
double narrow(wide x);
wide from_parts(u32 sign, int exponent, u64 significand);
wide from_integer(int number);
int nearest_integer(wide x);

wide with_sign(wide x, u32 sign);
wide scaled(wide x, int exponent);
wide head_of(wide x, int bits);

/* Each is wrong by at most a unit in the last place of its larger operand or its result. */
wide add(wide a, wide b);
wide subtract(wide a, wide b);
wide multiply(wide a, wide b);
wide divide(wide a, wide b);
wide root(wide x);

/* c[0] + c[step] x + c[2 step] x^2 + ..., for an x between -1 and 1. The coefficients count in units of 2^-63. */
wide series(wide x, const u64 *coefficients, int step, int terms);
extern const u64 __inverse_factorials[21], __inverse_odds[15];

/* e to the power of head + tail. */
wide __wide_exp(wide head, wide tail);
wide __wide_expm1(wide x);
wide __wide_log(wide x);
wide __wide_log1p(wide x);
wide __wide_pow(wide x, wide y);

/* The sine of x plus that many quarter turns, for an x of at most an eighth of a turn. */
wide __wide_sin(wide x, int quarters);

/* These set errno, and give NaN and infinity. */
double __domain_error(void);
double __pole(u32 sign);

#endif
