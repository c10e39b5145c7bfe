#include "streams.h"
#include <syscall.h>

struct state __states[FOPEN_MAX] = {{0}};
const struct file_calls *__file_calls = NULL;

int __read_directly(FILE *stream, void *bytes, int size) {
    int count = Read(bytes, size, fileno(stream));
    if (count > 0) return count;
    if (count == 0) {
        STATE_OF(stream)->has_ended = 1;
    } else {
        STATE_OF(stream)->has_failed = 1;
        __fail_as_call();
    }
    return 0;
}

int __write_directly(FILE *stream, const void *bytes, int size) {
    int count = Write(bytes, size, fileno(stream));
    if (count == size) return count;
    STATE_OF(stream)->has_failed = 1;
    errno = count < 0 ? __last_error() : ENOSPC;
    return count;
}

int __read_stream(FILE *stream, void *bytes, int size) {
    struct state *state = STATE_OF(stream);
    if (state->is_holding) {
        __lock_library();
        int count = state->is_holding;
        if (count) *(unsigned char *)bytes = state->held;
        state->is_holding = 0;
        __unlock_library();
        if (count) return count;
    }
    return __file_calls ? __file_calls->read(stream, bytes, size) : __read_directly(stream, bytes, size);
}

int __write_stream(FILE *stream, const void *bytes, int size) {
    return __file_calls ? __file_calls->write(stream, bytes, size) : __write_directly(stream, bytes, size);
}
