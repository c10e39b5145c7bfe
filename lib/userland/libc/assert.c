#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

void __assert_failed(const char *message) {
    fputs(message, stderr);
    abort();
}
