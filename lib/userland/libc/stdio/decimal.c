#include "decimal.h"

/* Ten times 2 to this power still fits in a word. */
#define BITS_IN_A_STEP 28

void __trim_decimal(struct decimal *number) {
    char *digits = number->digits;
    int zeros = 0, count = number->count;
    while (zeros < count && digits[zeros] == 0) zeros++;
    count -= zeros;
    for (int index = 0; zeros > 0 && index < count; index++) digits[index] = digits[index + zeros];
    for (; count > MOST_DIGITS || (count > 0 && digits[count - 1] == 0); count--) number->is_inexact |= digits[count - 1];
    number->count = count;
    number->point -= zeros;
}

static void multiply(struct decimal *number, int bits) {
    unsigned carry = 0;
    for (int index = number->count - 1; index >= -DIGITS_IN_A_STEP; index--) {
        if (index >= 0) carry += (unsigned)number->digits[index] << bits;
        number->digits[index + DIGITS_IN_A_STEP] = carry % 10;
        carry /= 10;
    }
    number->count += DIGITS_IN_A_STEP;
    number->point += DIGITS_IN_A_STEP;
}

static void divide(struct decimal *number, int bits) {
    unsigned rest = 0;
    int index = 0;
    for (; index < (int)sizeof number->digits && (index < number->count || rest > 0); index++) {
        rest = rest * 10 + DIGIT_OF(number, index);
        number->digits[index] = rest >> bits;
        rest &= (1u << bits) - 1;
    }
    number->count = index;
    number->is_inexact |= rest > 0;
}

void __scale_decimal(struct decimal *number, int exponent) {
    for (int left = exponent < 0 ? -exponent : exponent; left > 0 && number->count > 0; left -= BITS_IN_A_STEP) {
        int bits = left < BITS_IN_A_STEP ? left : BITS_IN_A_STEP;
        if (exponent < 0) divide(number, bits);
        else multiply(number, bits);
        __trim_decimal(number);
    }
}
