/* Formatted input. It looks at most one character past what it uses, and gives that back with ungetc. */

#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

/* Characters come from the stream, or without one from the text. */
struct input {
    FILE *stream;
    const char *text;
    int next; /* looked at, but not yet taken */
    int taken;
    int room; /* how many more the conversion under way may take */
};

#define NOT_READ (-2)

static int peek(struct input *in) {
    if (in->room == 0) return EOF;
    if (in->next == NOT_READ) in->next = in->stream ? fgetc(in->stream) : *in->text ? (unsigned char)*in->text++ : EOF;
    return in->next;
}

static int take(struct input *in) {
    int c = peek(in);
    in->next = NOT_READ;
    in->taken++;
    in->room--;
    return c;
}

/* Takes the next character if it is c, and says whether it did. */
static int accept(struct input *in, int c) {
    if (peek(in) != c) return 0;
    take(in);
    return 1;
}

static void skip_blanks(struct input *in) {
    while (isspace(peek(in))) take(in);
}

static void store_number(void *target, int halvings, unsigned number) {
    if (!target) return;
    if (halvings == 0) *(int *)target = number;
    else if (halvings == 1) *(short *)target = number;
    else *(char *)target = number;
}

/* Base 0 lets the number's own prefix decide. Says whether there was a number. */
static int read_number(struct input *in, int base, void *target, int halvings) {
    unsigned number = 0;
    int is_negative = !accept(in, '+') && accept(in, '-');
    int has_digit = accept(in, '0');
    if (has_digit && (base == 0 || base == 16) && (accept(in, 'x') || accept(in, 'X'))) base = 16;
    if (base == 0) base = has_digit ? 8 : 10;
    for (int c; isxdigit(c = peek(in)); take(in)) {
        int digit = isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
        if (digit >= base) break;
        number = number * base + digit;
        has_digit = 1;
    }
    if (has_digit) store_number(target, halvings, is_negative ? -number : number);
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

static int read_text(struct input *in, const char *conversion, char *target) {
    int length = 0;
    for (; peek(in) != EOF && belongs(peek(in), conversion); length++) {
        int c = take(in);
        if (target) target[length] = c;
    }
    if (target && length > 0 && *conversion != 'c') target[length] = '\0';
    return length > 0;
}

/* Says whether the input matched. A conversion that is not known matches nothing. */
static int convert(struct input *in, const char *conversion, void *target, int halvings) {
    switch (*conversion) {
    case 'd': case 'u': return read_number(in, 10, target, halvings);
    case 'i': return read_number(in, 0, target, halvings);
    case 'o': return read_number(in, 8, target, halvings);
    case 'x': case 'X': case 'p': return read_number(in, 16, target, halvings);
    case 'c': case 's': return read_text(in, conversion, target);
    case '[': return *end_of_set(conversion) && read_text(in, conversion, target);
    default: return 0;
    }
}

static int scan(FILE *stream, const char *text, const char *format, va_list arguments) {
    struct input in = {stream, text, NOT_READ, 0, 0};
    int stored = 0, has_ended = 0;
    for (; *format; format++) {
        in.room = INT_MAX;
        if (isspace(*format)) {
            skip_blanks(&in);
            continue;
        }
        if (*format != '%' || *++format == '%') {
            if (*format == '%') skip_blanks(&in);
            if ((has_ended = peek(&in) == EOF) || !accept(&in, (unsigned char)*format)) break;
            continue;
        }
        int width = 0, halvings = 0;
        void *target = NULL;
        if (*format == '*') format++;
        else target = va_arg(arguments, void *);
        for (; isdigit(*format); format++) width = width * 10 + *format - '0';
        for (; *format == 'h'; format++) halvings++;
        if (*format == 'l' || *format == 'z' || *format == 't') format++;
        if (*format == 'n') {
            store_number(target, halvings, in.taken);
            continue;
        }
        if (*format != 'c' && *format != '[') skip_blanks(&in);
        if (width > 0 || *format == 'c') in.room = width > 0 ? width : 1;
        if ((has_ended = peek(&in) == EOF) || !convert(&in, format, target, halvings)) break;
        if (target) stored++;
        if (*format == '[') format = end_of_set(format);
    }
    if (stream && in.next != NOT_READ) ungetc(in.next, stream);
    return has_ended && stored == 0 ? EOF : stored;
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
