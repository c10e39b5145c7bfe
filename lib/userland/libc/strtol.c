/* Integers read from text, in any base. */

#include "library.h"
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

typedef unsigned long long u64;

/* For a character that is no digit, a value too large for any base. */
static int digit_value(int c) {
    return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : INT_MAX;
}

/* `largest` is that of the type. A signed type goes one further below zero; an unsigned one wraps. */
static u64 read_number(const char *text, char **end, int base, u64 largest, int is_signed) {
    if (end) *end = (char *)text;
    if (base < 0 || base == 1 || base > 36) {
        errno = EINVAL;
        return 0;
    }
    while (isspace(*text)) text++;
    int is_negative = *text == '-';
    if (is_negative || *text == '+') text++;
    if ((base == 0 || base == 16) && text[0] == '0' && tolower(text[1]) == 'x' && isxdigit(text[2])) {
        base = 16;
        text += 2;
    }
    if (base == 0) base = *text == '0' ? 8 : 10;
    u64 magnitude = 0;
    unsigned overflow = 0;
    for (int digit; (digit = digit_value(*text++)) < base;) {
        u64 low = (magnitude & UINT_MAX) * (unsigned)base + (unsigned)digit;
        u64 high = (magnitude >> 32) * (unsigned)base + (low >> 32);
        overflow |= high >> 32;
        magnitude = high << 32 | (unsigned)low;
        if (end) *end = (char *)text;
    }
    largest += is_signed && is_negative;
    if (!overflow && magnitude <= largest) return is_negative ? -magnitude : magnitude;
    errno = ERANGE;
    return largest;
}

long strtol(const char *text, char **end, int base) {
    return read_number(text, end, base, LONG_MAX, 1);
}

unsigned long strtoul(const char *text, char **end, int base) {
    return read_number(text, end, base, ULONG_MAX, 0);
}

long long strtoll(const char *text, char **end, int base) {
    return read_number(text, end, base, LLONG_MAX, 1);
}

unsigned long long strtoull(const char *text, char **end, int base) {
    return read_number(text, end, base, ULLONG_MAX, 0);
}

long long atoll(const char *text) {
    return strtoll(text, NULL, 10);
}

intmax_t strtoimax(const char *text, char **end, int base) {
    return strtoll(text, end, base);
}

uintmax_t strtoumax(const char *text, char **end, int base) {
    return strtoull(text, end, base);
}
