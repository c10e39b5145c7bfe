/* Each thread has its own errno. It is found from the stack pointer, since the kernel puts the stacks in a row. */

#include "library.h"

#define STACKS 128
#define TOP_OF_STACKS 0xff8000
#define STACK_SPACING 0x20000

extern int __errnos[STACKS];

void *__errno_location(void) {
    char here;
    return &__errnos[(TOP_OF_STACKS - (unsigned)&here) / STACK_SPACING % STACKS];
}

int __last_error(void) {
    char reason[1];
    return __LastError(reason, sizeof reason);
}

int __fail(int number) {
    errno = number;
    return -1;
}

int __fail_as_call(void) {
    return __fail(__last_error());
}
