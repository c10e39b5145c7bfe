/* The letters between a % and its conversion that give an argument's size. */

#include "streams.h"

const char *__read_length(const char *format, int *length) {
    for (; *format == 'h'; format++) --*length;
    for (; *format == 'l'; format++) ++*length;
    if (*format == 'j' || *format == 'L') *length = 2;
    else if (*format != 'z' && *format != 't') return format;
    return format + 1;
}

void __store_number(void *target, int length, unsigned long long number) {
    if (length > 1) *(long long *)target = number;
    else if (length >= 0) *(int *)target = number;
    else if (length == -1) *(short *)target = number;
    else *(char *)target = number;
}
