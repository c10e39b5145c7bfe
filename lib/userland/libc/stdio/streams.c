#include "streams.h"
#include <syscall.h>

struct state __states[FOPEN_MAX] = {{0}};
const struct file_calls *__file_calls = NULL;

int __write_directly(FILE *stream, const void *bytes, int size) {
    int count = Write(bytes, size, fileno(stream));
    if (count == size) return count;
    STATE_OF(stream)->has_failed = 1;
    errno = count < 0 ? __last_error() : ENOSPC;
    return count;
}

int __write_stream(FILE *stream, const void *bytes, int size) {
    return __file_calls ? __file_calls->write(stream, bytes, size) : __write_directly(stream, bytes, size);
}
