/* Formatted output. Short of floating point it needs little stack, since the C++ Nachos gives a program 1,024 bytes. */

#include "output.h"
#include <syscall.h>

static void flush(struct output *out) {
    if (__write_stream(out->stream, out->buffer, out->used) != (int)out->used) out->has_failed = 1;
    out->used = 0;
}

void __repeat(struct output *out, int c, int count) {
    for (; count > 0; count--) {
        if (out->used == out->size && out->stream) flush(out);
        if (out->used < out->size) out->buffer[out->used++] = c;
        out->total++;
    }
}

static void put_text(struct output *out, const char *text, int length) {
    while (length-- > 0) __repeat(out, *text++, 1);
}

int __start_field(struct output *out, const struct style *style, const char *prefix, int length) {
    int prefix_length = 0;
    while (prefix[prefix_length]) prefix_length++;
    int padding = style->width - prefix_length - length;
    if (!style->is_left && !style->is_zero_padded) __repeat(out, ' ', padding);
    put_text(out, prefix, prefix_length);
    if (style->is_left) return padding;
    if (style->is_zero_padded) __repeat(out, '0', padding);
    return 0;
}

static void put_field(struct output *out, const struct style *style, const char *prefix, int zeros, const char *text,
                      int length) {
    if (zeros < 0) zeros = 0;
    int blanks = __start_field(out, style, prefix, zeros + length);
    __repeat(out, '0', zeros);
    put_text(out, text, length);
    __repeat(out, ' ', blanks);
}

static void put_number(struct output *out, struct style *style, int letter, va_list *arguments) {
    char digits[22], prefix[3] = {0};
    char *end = digits + sizeof digits, *first = end;
    unsigned base = letter == 'o' ? 8 : letter == 'd' || letter == 'u' ? 10 : 16;
    unsigned high, low;
    if (style->length > 1) {
        unsigned long long number = va_arg(*arguments, unsigned long long);
        high = number >> 32;
        low = number;
    } else {
        int unused = style->length >= 0 ? 0 : style->length == -1 ? 16 : 24;
        low = va_arg(*arguments, unsigned) << unused;
        high = letter == 'd' ? (int)low >> 31 : 0;
        low = letter == 'd' ? (unsigned)((int)low >> unused) : low >> unused;
    }
    if (letter == 'd' && (int)high < 0) {
        prefix[0] = '-';
        low = -low;
        high = ~high + (low == 0);
    } else if (letter == 'd') {
        prefix[0] = style->sign;
    } else if (letter == 'p' || (style->is_alternate && base == 16 && (high | low))) {
        prefix[0] = '0';
        prefix[1] = letter == 'X' ? 'X' : 'x';
    }
    /* Short division, in pieces that fit a word, so that printf does not bring in 64-bit division. */
    while (high | low) {
        unsigned middle = high % base << 16 | low >> 16, bottom = middle % base << 16 | (low & 0xffff);
        int digit = bottom % base;
        high /= base;
        low = middle / base << 16 | bottom / base;
        *--first = digit < 10 ? '0' + digit : (letter == 'X' ? 'A' : 'a') + digit - 10;
    }
    if (style->precision >= 0) style->is_zero_padded = 0;
    int zeros = (style->precision < 0 ? 1 : style->precision) - (end - first);
    if (style->is_alternate && base == 8 && zeros < 1) zeros = 1;
    put_field(out, style, prefix, zeros, first, end - first);
}

/* As UTF-8. The precision counts bytes, and never cuts a character. */
static void put_wide(struct output *out, const struct style *style, const wchar_t *text) {
    char bytes[4];
    int length = 0;
    const wchar_t *end = text;
    for (int size; length != style->precision && *end; end++, length += size) {
        if ((size = __encode_utf8(bytes, *end)) < 0) out->has_failed = 1;
        if (size < 0 || (unsigned)(length + size) > (unsigned)style->precision) break;
    }
    int blanks = __start_field(out, style, "", length);
    while (text < end) put_text(out, bytes, __encode_utf8(bytes, *text++));
    __repeat(out, ' ', blanks);
}

static void put_character(struct output *out, const struct style *style, int c) {
    char narrow = c;
    wchar_t wide[] = {c, 0};
    if (style->length > 0) put_wide(out, style, wide);
    else put_field(out, style, "", 0, &narrow, 1);
}

static void put_string(struct output *out, const struct style *style, const char *text) {
    if (text && style->length > 0) {
        put_wide(out, style, (const wchar_t *)text);
        return;
    }
    int length = 0;
    if (!text) text = "(null)";
    while (length != style->precision && text[length]) length++;
    put_field(out, style, "", 0, text, length);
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
        else if (*format == '+' || *format == ' ') style->sign = style->sign == '+' ? '+' : *format;
        else if (*format != '\'') break;
    }
    format = read_count(format, arguments, &style->width);
    if (style->width < 0) {
        style->is_left = 1;
        style->width = -style->width;
    }
    style->precision = -1;
    if (*format == '.') format = read_count(format + 1, arguments, &style->precision);
    return __read_length(format, &style->length);
}

/* Says whether the letter is known. */
static int convert(struct output *out, struct style *style, int letter, va_list *arguments) {
    if (letter == 'i') letter = 'd';
    if (letter == 'd' || letter == 'u' || letter == 'o' || letter == 'x' || letter == 'X' || letter == 'p') {
        put_number(out, style, letter, arguments);
    } else if (letter == 'c') put_character(out, style, va_arg(*arguments, int));
    else if (letter == 's') put_string(out, style, va_arg(*arguments, const char *));
    else if (letter == 'n') __store_number(va_arg(*arguments, void *), style->length, out->total);
    else if (letter == '%') __repeat(out, '%', 1);
    else return __print_floating(out, style, letter, arguments);
    return 1;
}

/* A conversion that is not known is shown as it was written, and takes no argument. If it looks as though one was
   meant for it, the next conversion would take that one instead, and so says as much on stderr. */
static void put_formatted(struct output *out, const char *format, va_list arguments) {
    static const char COMPLAINT[] = "printf: an unknown conversion took no argument\n";
    int may_be_shifted = 0;
    while (*format) {
        if (*format++ != '%') {
            __repeat(out, format[-1], 1);
            continue;
        }
        struct style style = {0};
        const char *letter = read_style(format, &arguments, &style);
        if (convert(out, &style, *letter, &arguments)) {
            format = letter + 1;
            if (*letter != '%' && may_be_shifted) {
                __write_stream(stderr, COMPLAINT, sizeof COMPLAINT - 1);
                may_be_shifted = 0;
            }
        } else {
            __repeat(out, '%', 1);
            may_be_shifted |= (unsigned)(*letter | 0x20) - 'a' < 26 || *letter == '$';
        }
    }
}

int vdprintf(int descriptor, const char *format, va_list arguments) {
    char buffer[128];
    struct output out = {buffer, sizeof buffer, 0, 0, STREAM_OF(descriptor), 0};
    if (descriptor < 0) return __fail(EBADF);
    put_formatted(&out, format, arguments);
    flush(&out);
    return out.has_failed ? -1 : (int)out.total;
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments) {
    struct output out = {buffer, size > 0 ? size - 1 : 0, 0, 0, NULL, 0};
    put_formatted(&out, format, arguments);
    if (size > 0) buffer[out.used] = '\0';
    return out.has_failed ? -1 : (int)out.total;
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
