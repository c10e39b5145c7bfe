/* Text that is read with one character of look-ahead, by scanf and by strtod. */
#ifndef _INPUT_H
#define _INPUT_H

#include "streams.h"

#define NOT_READ (-2)

/* Characters come from the stream, or without one from the text. */
struct input {
    int (*read)(FILE *stream);
    FILE *stream;
    const char *text;
    int next; /* looked at, but not yet taken */
    int taken;
    int room; /* how many more the conversion under way may take */
};

int __peek(struct input *in);
int __take(struct input *in);

/* Takes the next character if it is c, and says whether it did. */
int __accept(struct input *in, int c);

/* Says whether it read a number. It does not in a program that has nowhere to put one: see no_floating.c. */
int __scan_floating(struct input *in, int letter, void *target, int is_double);

#endif
