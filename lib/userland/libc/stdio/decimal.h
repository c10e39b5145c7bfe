/* Long decimal numbers, which can be doubled and halved exactly. That is all it takes to go between binary and decimal,
   either way, and to round only once. */
#ifndef _DECIMAL_H
#define _DECIMAL_H

/* No double has more than 767 significant digits, and no point half-way between two has more than 768. */
#define MOST_DIGITS 770
#define DIGITS_IN_A_STEP 9

/* The number is 0.ddd times 10 to the power `point`. Neither its first digit nor its last is 0; zero has none. */
struct decimal {
    int count, point;
    int is_inexact; /* digits that were not all 0 have been dropped */
    char digits[MOST_DIGITS + DIGITS_IN_A_STEP];
};

#define DIGIT_OF(number, index) ((unsigned)(index) < (unsigned)(number)->count ? (number)->digits[index] : 0)

/* Drops the zeros at either end, and the digits for which there is no room. */
void __trim_decimal(struct decimal *number);

/* Multiplies by 2 to that power, which may be negative. */
void __scale_decimal(struct decimal *number, int exponent);

#endif
