/* Numbers: read from text, made positive, and made up. */

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>

int atoi(const char *text) {
    unsigned number = 0;
    while (isspace(*text)) text++;
    int is_negative = *text == '-';
    if (is_negative || *text == '+') text++;
    while (*text >= '0' && *text <= '9') number = number * 10 + (*text++ - '0');
    return is_negative ? -number : number;
}

long atol(const char *text) {
    return atoi(text);
}

/* For a character that is no digit, a value too large for any base. */
static int digit_value(int c) {
    return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : INT_MAX;
}

struct reading {
    unsigned long magnitude;
    int is_negative, has_overflowed;
};

static struct reading read_number(const char *text, char **end, int base) {
    struct reading number = {0};
    if (end) *end = (char *)text;
    while (isspace(*text)) text++;
    number.is_negative = *text == '-';
    if (number.is_negative || *text == '+') text++;
    if ((base == 0 || base == 16) && text[0] == '0' && tolower(text[1]) == 'x' && isxdigit(text[2])) {
        base = 16;
        text += 2;
    }
    if (base == 0) base = *text == '0' ? 8 : 10;
    for (int digit; (digit = digit_value(*text++)) < base;) {
        if (number.magnitude > (ULONG_MAX - digit) / base) number.has_overflowed = 1;
        number.magnitude = number.magnitude * base + digit;
        if (end) *end = (char *)text;
    }
    return number;
}

long strtol(const char *text, char **end, int base) {
    struct reading number = read_number(text, end, base);
    if (number.has_overflowed || number.magnitude > LONG_MAX) return number.is_negative ? LONG_MIN : LONG_MAX;
    return number.is_negative ? -number.magnitude : number.magnitude;
}

unsigned long strtoul(const char *text, char **end, int base) {
    struct reading number = read_number(text, end, base);
    return number.has_overflowed ? ULONG_MAX : number.is_negative ? -number.magnitude : number.magnitude;
}

int abs(int number) {
    return number < 0 ? -number : number;
}

long labs(long number) {
    return abs(number);
}

static unsigned random_state = 1;

/* A linear congruential generator. Its low bits repeat quickly, so they are dropped. */
int rand(void) {
    random_state = random_state * 1664525 + 1013904223;
    return random_state >> 16 & RAND_MAX;
}

void srand(unsigned seed) {
    random_state = seed;
}
