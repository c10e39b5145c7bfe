/* Formatted output. It needs about 450 bytes of stack, since the C++ Nachos gives a program only 1,024. */

#include <stdarg.h>
#include <stdio.h>
#include <syscall.h>

/* Where characters go. A full buffer is written to the descriptor; without one, the rest is only counted. */
struct output {
    char *buffer;
    size_t size, used, total;
    int descriptor;
    int has_failed;
};

#define NO_DESCRIPTOR (-1)

/* What stands between a % and its letter. */
struct style {
    int is_left, is_alternate, is_zero_padded;
    int sign; /* what a number that is not negative starts with: '+', ' ' or nothing */
    int width;
    int precision; /* negative if there is none */
    int halvings;  /* 1 for h, 2 for hh */
};

static void flush(struct output *out) {
    if (Write(out->buffer, out->used, out->descriptor) != (int)out->used) out->has_failed = 1;
    out->used = 0;
}

static void repeat(struct output *out, int c, int count) {
    for (; count > 0; count--) {
        if (out->used == out->size && out->descriptor != NO_DESCRIPTOR) flush(out);
        if (out->used < out->size) out->buffer[out->used++] = c;
        out->total++;
    }
}

/* Lays out one conversion: blanks, a prefix such as "-" or "0x", zeros, the text, and blanks. */
static void put_field(struct output *out, const struct style *style, const char *prefix, int zeros, const char *text,
                      int length) {
    if (zeros < 0) zeros = 0;
    int padding = style->width - zeros - length;
    for (const char *next = prefix; *next; next++) padding--;
    if (!style->is_left && !style->is_zero_padded) repeat(out, ' ', padding);
    while (*prefix) repeat(out, *prefix++, 1);
    if (!style->is_left && style->is_zero_padded) repeat(out, '0', padding);
    repeat(out, '0', zeros);
    while (length-- > 0) repeat(out, *text++, 1);
    if (style->is_left) repeat(out, ' ', padding);
}

static void put_number(struct output *out, struct style *style, int letter, unsigned number) {
    char digits[11], prefix[3] = {0};
    char *end = digits + sizeof digits, *first = end;
    unsigned base = letter == 'o' ? 8 : letter == 'd' || letter == 'u' ? 10 : 16;
    if (style->halvings) {
        unsigned mask = style->halvings == 1 ? 0xffff : 0xff;
        number &= mask;
        if (letter == 'd' && number > mask / 2) number |= ~mask;
    }
    if (letter == 'd') {
        prefix[0] = (int)number < 0 ? '-' : style->sign;
        if ((int)number < 0) number = -number;
    } else if (letter == 'p' || (style->is_alternate && base == 16 && number)) {
        prefix[0] = '0';
        prefix[1] = letter == 'X' ? 'X' : 'x';
    }
    for (; number; number /= base) {
        int digit = number % base;
        *--first = digit < 10 ? '0' + digit : (letter == 'X' ? 'A' : 'a') + digit - 10;
    }
    if (style->precision >= 0) style->is_zero_padded = 0;
    int zeros = (style->precision < 0 ? 1 : style->precision) - (end - first);
    if (style->is_alternate && base == 8 && zeros < 1) zeros = 1;
    put_field(out, style, prefix, zeros, first, end - first);
}

/* Reads a width or a precision. */
static const char *read_count(const char *format, va_list *arguments, int *count) {
    if (*format == '*') {
        *count = va_arg(*arguments, int);
        return format + 1;
    }
    for (*count = 0; *format >= '0' && *format <= '9'; format++) *count = *count * 10 + *format - '0';
    return format;
}

static const char *read_style(const char *format, va_list *arguments, struct style *style) {
    for (;; format++) {
        if (*format == '-') style->is_left = 1;
        else if (*format == '#') style->is_alternate = 1;
        else if (*format == '0') style->is_zero_padded = 1;
        else if (*format != '+' && *format != ' ') break;
        else if (style->sign != '+') style->sign = *format;
    }
    format = read_count(format, arguments, &style->width);
    if (style->width < 0) {
        style->is_left = 1;
        style->width = -style->width;
    }
    style->precision = -1;
    if (*format == '.') format = read_count(format + 1, arguments, &style->precision);
    for (; *format == 'h'; format++) style->halvings++;
    return *format == 'l' || *format == 'z' || *format == 't' ? format + 1 : format;
}

static void put_formatted(struct output *out, const char *format, va_list arguments) {
    while (*format) {
        if (*format != '%') {
            repeat(out, *format++, 1);
            continue;
        }
        struct style style = {0};
        const char *after_percent = format + 1;
        format = read_style(after_percent, &arguments, &style);
        char letter = *format++;
        if (letter == 'i') letter = 'd';
        if (letter == 'd' || letter == 'u' || letter == 'o' || letter == 'x' || letter == 'X' || letter == 'p') {
            put_number(out, &style, letter, va_arg(arguments, unsigned));
        } else if (letter == 'c') {
            char c = va_arg(arguments, int);
            put_field(out, &style, "", 0, &c, 1);
        } else if (letter == 's') {
            const char *text = va_arg(arguments, const char *);
            int length = 0;
            if (!text) text = "(null)";
            while (length != style.precision && text[length]) length++;
            put_field(out, &style, "", 0, text, length);
        } else {
            /* A conversion that is not known is shown as it was written. */
            repeat(out, '%', 1);
            if (letter != '%') format = after_percent;
        }
    }
}

int vdprintf(int descriptor, const char *format, va_list arguments) {
    char buffer[128];
    struct output out = {buffer, sizeof buffer, 0, 0, descriptor, 0};
    put_formatted(&out, format, arguments);
    flush(&out);
    return out.has_failed ? -1 : (int)out.total;
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments) {
    struct output out = {buffer, size > 0 ? size - 1 : 0, 0, 0, NO_DESCRIPTOR, 0};
    put_formatted(&out, format, arguments);
    if (size > 0) buffer[out.used] = '\0';
    return out.total;
}

int vprintf(const char *format, va_list arguments) {
    return vdprintf(ConsoleOutput, format, arguments);
}

int vfprintf(FILE *stream, const char *format, va_list arguments) {
    return vdprintf(fileno(stream), format, arguments);
}

int vsprintf(char *buffer, const char *format, va_list arguments) {
    return vsnprintf(buffer, (size_t)-1, format, arguments);
}

/* The body of a function that hands the arguments after `format` to one of those above. */
#define FORWARD(call)            \
    va_list arguments;           \
    va_start(arguments, format); \
    int count = call;            \
    va_end(arguments);           \
    return count

int printf(const char *format, ...) {
    FORWARD(vdprintf(ConsoleOutput, format, arguments));
}

int fprintf(FILE *stream, const char *format, ...) {
    FORWARD(vdprintf(fileno(stream), format, arguments));
}

int dprintf(int descriptor, const char *format, ...) {
    FORWARD(vdprintf(descriptor, format, arguments));
}

int sprintf(char *buffer, const char *format, ...) {
    FORWARD(vsprintf(buffer, format, arguments));
}

int snprintf(char *buffer, size_t size, const char *format, ...) {
    FORWARD(vsnprintf(buffer, size, format, arguments));
}
