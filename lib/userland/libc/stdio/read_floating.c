/* Floating-point numbers read from text, for strtod and scanf. Every digit counts, and the result is rounded once. */

#include "input.h"
#include "../arithmetic/arithmetic.h"
#include "decimal.h"
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>

/* Far past the range of a double, and past what the digits in an address space could make up for. */
#define HUGE_EXPONENT 100000000

struct reading {
    enum { FINITE, INFINITE, NOT_A_NUMBER } kind;
    u32 sign;
    int exponent;
    u64 significand; /* its lowest bit is sticky: see arithmetic/rounding.c */
    int end;         /* what had been taken when the text was last a whole number; -1 if it never was */
};

static int accept_word(struct input *in, const char *word) {
    for (; *word && tolower(__peek(in)) == *word; word++) __take(in);
    return !*word;
}

static int accept_sign(struct input *in) {
    return !__accept(in, '+') && __accept(in, '-');
}

static int read_exponent(struct input *in, struct reading *number, const char *letter) {
    if (number->end < 0 || number->end != in->taken || !accept_word(in, letter)) return 0;
    int is_negative = accept_sign(in), exponent = 0;
    for (; isdigit(__peek(in)); number->end = in->taken) {
        int digit = __take(in) - '0';
        if (exponent < HUGE_EXPONENT) exponent = exponent * 10 + digit;
    }
    return is_negative ? -exponent : exponent;
}

static void read_hexadecimal(struct input *in, struct reading *number) {
    for (int has_point = 0, has_digit = 0;;) {
        if (!has_point && __accept(in, '.')) {
            has_point = 1;
        } else if (isxdigit(__peek(in))) {
            int c = __take(in), digit = isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
            int is_full = number->significand >> 60 != 0;
            number->significand = is_full ? number->significand | (digit > 0) : number->significand << 4 | digit;
            number->exponent += 4 * (is_full - has_point);
            has_digit = 1;
        } else break;
        if (has_digit) number->end = in->taken;
    }
    number->exponent += read_exponent(in, number, "p");
}

/* Scales the number until 18 or 19 digits stand before its point. They fit in 64 bits, and fill at least 57. */
static void to_binary(struct decimal *decimal, struct reading *number) {
    if (decimal->count == 0) return;
    if (decimal->point < -330 || decimal->point > 310) {
        number->significand = 1;
        number->exponent = decimal->point < 0 ? -HUGE_EXPONENT : HUGE_EXPONENT;
        return;
    }
    while (decimal->point < 18 || decimal->point > 19) {
        int bits = 3 * ((decimal->point < 18 ? 18 : 19) - decimal->point);
        __scale_decimal(decimal, bits);
        number->exponent -= bits;
    }
    for (int index = 0; index < decimal->point; index++) {
        number->significand = number->significand * 10 + DIGIT_OF(decimal, index);
    }
    number->significand |= decimal->is_inexact || decimal->count > decimal->point;
}

static void read_decimal(struct input *in, struct reading *number) {
    struct decimal decimal;
    decimal.count = decimal.point = decimal.is_inexact = 0;
    for (int has_point = 0;;) {
        if (!has_point && __accept(in, '.')) {
            has_point = 1;
            if (number->end < 0) continue;
        } else if (isdigit(__peek(in))) {
            int digit = __take(in) - '0', is_leading_zero = decimal.count == 0 && digit == 0;
            if (decimal.count == MOST_DIGITS) decimal.is_inexact |= digit;
            else if (!is_leading_zero) decimal.digits[decimal.count++] = digit;
            decimal.point += !is_leading_zero - has_point;
        } else break;
        number->end = in->taken;
    }
    decimal.point += read_exponent(in, number, "e");
    __trim_decimal(&decimal);
    to_binary(&decimal, number);
}

static void read_number(struct input *in, struct reading *number) {
    number->kind = FINITE;
    number->sign = accept_sign(in) ? SIGN_BIT : 0;
    number->significand = number->exponent = 0;
    number->end = -1;
    if (tolower(__peek(in)) == 'i') {
        if (!accept_word(in, "inf")) return;
        number->kind = INFINITE;
        number->end = in->taken;
        if (accept_word(in, "inity")) number->end = in->taken;
    } else if (tolower(__peek(in)) == 'n') {
        if (!accept_word(in, "nan")) return;
        number->kind = NOT_A_NUMBER;
        number->end = in->taken;
        if (!__accept(in, '(')) return;
        while (isalnum(__peek(in)) || __peek(in) == '_') __take(in);
        if (__accept(in, ')')) number->end = in->taken;
    } else {
        if (__accept(in, '0')) number->end = in->taken;
        if (number->end >= 0 && accept_word(in, "x")) read_hexadecimal(in, number);
        else read_decimal(in, number);
    }
}

/* A number is out of range if it becomes infinite, or if it is not zero and is too small to be normal. */
static void store(const struct reading *number, void *target, int is_double) {
    u64 bits = JOIN(number->sign, 0) | (number->kind == INFINITE ? INFINITY_BITS : NAN_BITS);
    int field;
    if (is_double) {
        if (number->kind == FINITE) bits = __round_to_double(number->sign, number->exponent, number->significand);
        *(u64 *)target = bits;
        field = EXPONENT_OF(bits) % NOT_FINITE;
    } else {
        u32 word = number->sign | FLOAT_INFINITY_BITS | (number->kind == NOT_A_NUMBER) << 22;
        if (number->kind == FINITE) word = __round_to_float(number->sign, number->exponent, number->significand);
        *(u32 *)target = word;
        field = (word >> 23 & 0xff) % 0xff;
    }
    if (field == 0 && number->significand != 0) errno = ERANGE;
}

/* scanf can give back only one character, so what it has taken must be a number to the end. */
int __scan_floating(struct input *in, int letter, void *target, int is_double) {
    struct reading number;
    letter = tolower(letter);
    if (letter != 'a' && letter != 'e' && letter != 'f' && letter != 'g') return 0;
    read_number(in, &number);
    if (number.end != in->taken) return 0;
    if (target) store(&number, target, is_double);
    return 1;
}

static void convert(const char *text, char **end, void *target, int is_double) {
    struct input in = {NULL, NULL, text, NOT_READ, 0, INT_MAX};
    struct reading number;
    while (isspace(__peek(&in))) __take(&in);
    read_number(&in, &number);
    if (number.end < 0) number.sign = number.end = 0;
    if (end) *end = (char *)text + number.end;
    store(&number, target, is_double);
}

float strtof(const char *text, char **end) {
    float result;
    convert(text, end, &result, 0);
    return result;
}

double strtod(const char *text, char **end) {
    double result;
    convert(text, end, &result, 1);
    return result;
}

long double strtold(const char *text, char **end) {
    return strtod(text, end);
}

double atof(const char *text) {
    return strtod(text, NULL);
}
