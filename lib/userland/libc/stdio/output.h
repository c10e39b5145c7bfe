/* What printf shares with the part that prints floating point. */
#ifndef _OUTPUT_H
#define _OUTPUT_H

#include "streams.h"
#include <stdarg.h>

/* Where characters go. A full buffer is written to the stream; without one, the rest is only counted. */
struct output {
    char *buffer;
    size_t size, used, total;
    FILE *stream;
    int has_failed;
};

/* What stands between a % and its letter. */
struct style {
    int is_left, is_alternate, is_zero_padded;
    int sign; /* what a number that is not negative starts with: '+', ' ' or nothing */
    int width;
    int precision; /* negative if there is none */
    int length;    /* as __read_length gives it */
};

void __repeat(struct output *out, int c, int count);

/* A field is blanks, a prefix such as "-" or "0x", zeros, `length` characters, and blanks. This puts all that comes
   before those characters, and gives the number of blanks to put after them. */
int __start_field(struct output *out, const struct style *style, const char *prefix, int length);

/* Says whether it printed. It does not in a program that has no floating-point number to print: see no_floating.c. */
int __print_floating(struct output *out, struct style *style, int letter, va_list *arguments);

#endif
