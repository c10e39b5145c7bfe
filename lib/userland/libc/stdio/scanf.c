/* Formatted input. It looks at most one character past what it uses, and gives that back with ungetc. */

#include "input.h"
#include <ctype.h>
#include <limits.h>
#include <stdarg.h>

static void skip_blanks(struct input *in) {
    while (isspace(__peek(in))) __take(in);
}

/* Base 0 lets the number's own prefix decide. Says whether there was a number. */
static int read_number(struct input *in, int base, void *target, int length) {
    unsigned long long number = 0;
    int is_negative = !__accept(in, '+') && __accept(in, '-');
    int has_digit = __accept(in, '0');
    if (has_digit && (base == 0 || base == 16) && (__accept(in, 'x') || __accept(in, 'X'))) base = 16;
    if (base == 0) base = has_digit ? 8 : 10;
    for (int c; isxdigit(c = __peek(in)); __take(in)) {
        int digit = isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
        if (digit >= base) break;
        number = number * (unsigned)base + (unsigned)digit;
        has_digit = 1;
    }
    if (has_digit && target) __store_number(target, length, is_negative ? -number : number);
    return has_digit;
}

/* The ']' of a set such as [^a-z]. One that comes first is a member. */
static const char *end_of_set(const char *set) {
    set += set[1] == '^' ? 2 : 1;
    if (*set == ']') set++;
    while (*set && *set != ']') set++;
    return set;
}

/* Whether %c, %s or the set takes the character. */
static int belongs(int c, const char *conversion) {
    if (*conversion != '[') return *conversion == 'c' || !isspace(c);
    int is_negated = conversion[1] == '^';
    for (const char *item = conversion + 1 + is_negated, *end = end_of_set(conversion); item < end; item++) {
        unsigned char first = *item;
        if (item[1] == '-' && item + 2 < end) item += 2;
        if (c >= first && c <= (unsigned char)*item) return !is_negated;
    }
    return is_negated;
}

/* Takes the rest of a character in UTF-8, which does not count against the width. */
static wchar_t complete(struct input *in, int first) {
    int rest = first < 0xc0 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3, room = in->room;
    wchar_t wide = rest ? first & 0x3f >> rest : first;
    for (in->room = rest; (__peek(in) & 0xc0) == 0x80;) wide = wide << 6 | (__take(in) & 0x3f);
    in->room = room;
    return wide;
}

static void store_character(void *target, int index, int is_wide, wchar_t c) {
    if (target && is_wide) ((wchar_t *)target)[index] = c;
    else if (target) ((char *)target)[index] = c;
}

static int read_text(struct input *in, const char *conversion, void *target, int is_wide) {
    int count = 0;
    for (; __peek(in) != EOF && belongs(__peek(in), conversion); count++) {
        int c = __take(in);
        store_character(target, count, is_wide, is_wide ? complete(in, c) : c);
    }
    if (count > 0 && *conversion != 'c') store_character(target, count, is_wide, 0);
    return count > 0;
}

/* Says whether the input matched. A conversion that is not known matches nothing. */
static int convert(struct input *in, const char *conversion, void *target, int length) {
    switch (*conversion) {
    case 'd': case 'u': return read_number(in, 10, target, length);
    case 'i': return read_number(in, 0, target, length);
    case 'o': return read_number(in, 8, target, length);
    case 'x': case 'X': case 'p': return read_number(in, 16, target, length);
    case 'c': case 's': return read_text(in, conversion, target, length > 0);
    case '[': return *end_of_set(conversion) && read_text(in, conversion, target, length > 0);
    default: return __scan_floating(in, *conversion, target, length > 0);
    }
}

static int scan(FILE *stream, const char *text, const char *format, va_list arguments) {
    struct input in = {fgetc, stream, text, NOT_READ, 0, 0};
    int stored = 0, has_ended = 0;
    for (; *format; format++) {
        in.room = INT_MAX;
        if (isspace(*format)) {
            skip_blanks(&in);
            continue;
        }
        if (*format != '%' || *++format == '%') {
            if (*format == '%') skip_blanks(&in);
            if ((has_ended = __peek(&in) == EOF) || !__accept(&in, (unsigned char)*format)) break;
            continue;
        }
        int width = 0, length = 0;
        void *target = NULL;
        if (*format == '*') format++;
        else target = va_arg(arguments, void *);
        for (; isdigit(*format); format++) width = width * 10 + *format - '0';
        format = __read_length(format, &length);
        if (*format == 'n') {
            if (target) __store_number(target, length, in.taken);
            continue;
        }
        if (*format != 'c' && *format != '[') skip_blanks(&in);
        if (width > 0 || *format == 'c') in.room = width > 0 ? width : 1;
        if ((has_ended = __peek(&in) == EOF) || !convert(&in, format, target, length)) break;
        if (target) stored++;
        if (*format == '[') format = end_of_set(format);
    }
    if (stream && in.next != NOT_READ) ungetc(in.next, stream);
    return has_ended && stored == 0 ? EOF : stored;
}

int vscanf(const char *format, va_list arguments) {
    return scan(stdin, NULL, format, arguments);
}

int vfscanf(FILE *stream, const char *format, va_list arguments) {
    return scan(stream, NULL, format, arguments);
}

int vsscanf(const char *text, const char *format, va_list arguments) {
    return scan(NULL, text, format, arguments);
}

/* The body of a function that scans with the arguments after `format`. */
#define SCAN(stream, text)                              \
    va_list arguments;                                  \
    va_start(arguments, format);                        \
    int stored = scan(stream, text, format, arguments); \
    va_end(arguments);                                  \
    return stored

int scanf(const char *format, ...) {
    SCAN(stdin, NULL);
}

int fscanf(FILE *stream, const char *format, ...) {
    SCAN(stream, NULL);
}

int sscanf(const char *text, const char *format, ...) {
    SCAN(NULL, text);
}
