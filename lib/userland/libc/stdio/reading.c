#include "streams.h"
#include <syscall.h>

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
