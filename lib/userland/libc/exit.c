#include "library.h"
#include <stdlib.h>
#include <syscall.h>

#define ABORTED 134 /* what a UNIX shell reports after abort */

__hook __on_abort = NULL;

void exit(int status) {
    if (__on_exit) __on_exit();
    Exit(status);
}

void _Exit(int status) {
    __Exit(status);
}

void abort(void) {
    if (__on_abort) __on_abort();
    Exit(ABORTED);
}
