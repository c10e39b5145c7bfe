#include "input.h"

int __peek(struct input *in) {
    if (in->room == 0) return EOF;
    if (in->next != NOT_READ) return in->next;
    return in->next = in->stream ? in->read(in->stream) : *in->text ? (unsigned char)*in->text++ : EOF;
}

int __take(struct input *in) {
    int c = __peek(in);
    in->next = NOT_READ;
    in->taken++;
    in->room--;
    return c;
}

int __accept(struct input *in, int c) {
    if (__peek(in) != c) return 0;
    __take(in);
    return 1;
}
