/* %e, %f, %g and %a. The number is written out exactly, and then rounded: to the nearest, and on a tie to even. */

#include "output.h"
#include "../arithmetic/arithmetic.h"
#include "decimal.h"

#define SMALL 0x20 /* a capital and its small letter differ in this bit alone */
#define HEX_PLACES 13

static void to_decimal(struct decimal *number, u64 bits) {
    int field = EXPONENT_OF(bits);
    u64 significand = FRACTION_OF(bits) | (field > 0 ? HIDDEN_BIT : 0);
    number->count = number->point = 16;
    number->is_inexact = 0;
    for (int index = 15; index >= 0; index--) {
        u32 middle = HIGH(significand) % 10 << 16 | LOW(significand) >> 16;
        u32 bottom = middle % 10 << 16 | (LOW(significand) & 0xffff);
        significand = JOIN(HIGH(significand) / 10, middle / 10 << 16 | bottom / 10);
        number->digits[index] = bottom % 10;
    }
    __trim_decimal(number);
    __scale_decimal(number, (field > 0 ? field : 1) - BIAS - 52);
    if (number->count == 0) number->point = 1;
}

static void round_to(struct decimal *number, int kept) {
    if (kept >= number->count) return;
    int next = DIGIT_OF(number, kept);
    int goes_up = next > 5 || (next == 5 && (kept + 1 < number->count || DIGIT_OF(number, kept - 1) % 2));
    while (kept > 0 && number->digits[kept - 1] == (goes_up ? 9 : 0)) kept--;
    if (goes_up && kept == 0) {
        number->digits[kept++] = 0;
        number->point++;
    }
    if (goes_up) number->digits[kept - 1]++;
    number->count = kept > 0 ? kept : 0;
}

/* Fills in the digits, as 0 to 15, and gives the power of two. */
static int to_hexadecimal(struct decimal *number, u64 bits, int precision) {
    int field = EXPONENT_OF(bits);
    u64 significand = FRACTION_OF(bits) | (field > 0 ? HIDDEN_BIT : 0);
    if (precision >= 0 && precision < HEX_PLACES) {
        u64 unit = 1ull << 4 * (HEX_PLACES - precision);
        significand = (significand + unit / 2 - !(significand & unit)) & -unit;
    }
    for (int index = HEX_PLACES; index >= 0; index--, significand >>= 4) number->digits[index] = significand & 15;
    for (number->count = HEX_PLACES + 1; number->count > 1 && !number->digits[number->count - 1];) number->count--;
    return MAGNITUDE_OF(bits) == 0 ? 0 : (field > 0 ? field : 1) - BIAS;
}

/* Writes such as "e+05" backwards, and gives where it starts. */
static char *spell_exponent(char *end, int letter, int exponent, int least_digits) {
    for (int rest = exponent < 0 ? -exponent : exponent; rest > 0 || least_digits > 0; rest /= 10, least_digits--) {
        *--end = '0' + rest % 10;
    }
    *--end = exponent < 0 ? '-' : '+';
    *--end = letter;
    return end;
}

static void put_not_finite(struct output *out, struct style *style, const char *prefix, u64 bits, int small) {
    style->is_zero_padded = 0;
    int blanks = __start_field(out, style, prefix, 3);
    for (const char *name = IS_NAN(bits) ? "NAN" : "INF"; *name; name++) __repeat(out, *name | small, 1);
    __repeat(out, ' ', blanks);
}

int __print_floating(struct output *out, struct style *style, int letter, va_list *arguments) {
    int kind = letter | SMALL, small = letter & SMALL;
    if (kind != 'a' && kind != 'e' && kind != 'f' && kind != 'g') return 0;
    u64 bits = va_arg(*arguments, u64);
    char prefix[4] = {SIGN_OF(bits) ? '-' : style->sign};
    if (EXPONENT_OF(bits) == NOT_FINITE) {
        put_not_finite(out, style, prefix, bits, small);
        return 1;
    }

    struct decimal number;
    char exponent[6], *end = exponent + sizeof exponent, *suffix = end;
    int places = style->precision < 0 ? 6 : style->precision;
    int point = 1; /* how many digits stand before the point */
    if (kind == 'a') {
        char *marker = prefix + (prefix[0] != 0);
        marker[0] = '0';
        marker[1] = 'X' | small;
        suffix = spell_exponent(end, 'P' | small, to_hexadecimal(&number, bits, style->precision), 1);
        if (style->precision < 0) places = number.count - 1;
    } else {
        to_decimal(&number, bits);
        if (kind == 'g' && places > 0) places--;
        if (places < 2 * MOST_DIGITS) round_to(&number, places + (kind == 'f' ? number.point : 1));
        if (kind == 'f' || (kind == 'g' && number.point > -4 && number.point - 1 <= places)) point = number.point;
        else suffix = spell_exponent(end, 'E' | small, number.point - 1, 2);
        if (kind == 'g') places = style->is_alternate ? places + 1 - point : number.count > point ? number.count - point : 0;
    }

    int whole = point > 0 ? point : 1, has_point = places > 0 || style->is_alternate;
    int blanks = __start_field(out, style, prefix, whole + has_point + places + (end - suffix));
    for (int place = -whole; place < places; place++) {
        int digit = DIGIT_OF(&number, point + place);
        __repeat(out, digit < 10 ? '0' + digit : ('A' | small) + digit - 10, 1);
        if (place == -1) __repeat(out, '.', has_point);
    }
    while (suffix < end) __repeat(out, *suffix++, 1);
    __repeat(out, ' ', blanks);
    return 1;
}
