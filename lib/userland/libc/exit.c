#include <stdlib.h>
#include <syscall.h>

#define ABORTED 134 /* what a UNIX shell reports after abort */

void exit(int status) {
    Exit(status);
}

void abort(void) {
    Exit(ABORTED);
}
