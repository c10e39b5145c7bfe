/* Files by their names. */

#include "streams.h"
#include <string.h>
#include <syscall.h>

#define READ_AND_WRITE 6 /* the protection of a new file */

static void reset(FILE *stream) {
    struct state *state = STATE_OF(stream);
    state->has_ended = state->has_failed = state->is_holding = 0;
}

/* Gives 0, with errno set, for what is no mode. */
static int access_of(const char *mode) {
    int access = *mode == 'r' ? READS : *mode == 'w' ? WRITES : *mode == 'a' ? WRITES | APPENDS : 0;
    if (access) return strchr(mode, '+') ? access | BOTH_WAYS : access;
    errno = EINVAL;
    return 0;
}

static int open_existing(const char *path, int access) {
    int descriptor = __Open(path, access == READS ? RO : access == (WRITES | APPENDS) ? APPEND : RW);
    /* A file that may not be read can be written only by appending. */
    if (descriptor < 0 && access == WRITES && __last_error() == EACCES) return __Open(path, APPEND);
    return descriptor;
}

static int open_descriptor(const char *path, const char *mode, int access) {
    if (*mode != 'r' && strchr(mode, 'x') && __Create(path, READ_AND_WRITE) < 0) return __fail_as_call();
    int descriptor = open_existing(path, access);
    if (descriptor < 0 && *mode != 'r' && __last_error() == ENOENT) {
        if (__Create(path, READ_AND_WRITE) < 0 && __last_error() != EEXIST) return __fail_as_call();
        descriptor = open_existing(path, access);
    }
    return descriptor < 0 ? __fail_as_call() : descriptor;
}

/* The file is emptied last, so that a failure leaves its contents. */
static FILE *start_stream(int descriptor, const char *mode, int access) {
    FILE *stream = STREAM_OF(descriptor);
    if (descriptor < 0) return NULL;
    reset(stream);
    if (__attach_file(stream, access) == 0) {
        if (*mode != 'w' || __Truncate(descriptor, 0) >= 0) return stream;
        __fail_as_call();
    }
    fclose(stream);
    return NULL;
}

FILE *fopen(const char *path, const char *mode) {
    int access = access_of(mode);
    return access ? start_stream(open_descriptor(path, mode, access), mode, access) : NULL;
}

int fclose(FILE *stream) {
    int result = __detach_file(stream);
    reset(stream);
    return __Close(fileno(stream)) < 0 ? __fail_as_call() : result;
}

/* The stream must keep its descriptor, but Open gives the lowest that is free. So lower ones are filled meanwhile. */
FILE *freopen(const char *path, const char *mode, FILE *stream) {
    int access = access_of(path ? mode : ""), count = 0;
    char lower[FOPEN_MAX];
    if (!access) return NULL;
    __lock_library();
    fclose(stream);
    int descriptor = open_descriptor(path, mode, access);
    while (descriptor >= 0 && descriptor < fileno(stream)) {
        lower[count++] = descriptor;
        if ((descriptor = open_existing(path, access)) < 0) __fail_as_call();
    }
    while (count > 0) __Close(lower[--count]);
    stream = start_stream(descriptor, mode, access);
    __unlock_library();
    return stream;
}

FILE *fdopen(int descriptor, const char *mode) {
    int info[STAT_WORDS];
    if (!access_of(mode)) return NULL;
    if (__FStat(descriptor, info) < 0) {
        __fail_as_call();
        return NULL;
    }
    FILE *stream = STREAM_OF(descriptor);
    __detach_file(stream);
    reset(stream);
    if (*mode == 'a' && info[STAT_KIND] == KIND_FILE) fseek(stream, 0, SEEK_END);
    return stream;
}

int remove(const char *path) {
    int info[STAT_WORDS];
    int is_directory = __Stat(path, info) >= 0 && info[STAT_KIND] == KIND_DIRECTORY;
    return (is_directory ? __Rmdir(path) : __Remove(path)) < 0 ? __fail_as_call() : 0;
}

int rename(const char *from, const char *to) {
    return __Rename(from, to) < 0 ? __fail_as_call() : 0;
}

char *tmpnam(char *buffer) {
    static char shared[L_tmpnam];
    static unsigned serial;
    int info[STAT_WORDS];
    if (!buffer) buffer = shared;
    __lock_library();
    do {
        strcpy(buffer, "/tmp-00000");
        char *digit = buffer + strlen(buffer);
        for (unsigned number = serial++ % TMP_MAX; number > 0; number /= 10) *--digit += number % 10;
    } while (__Stat(buffer, info) >= 0);
    __unlock_library();
    return buffer;
}

/* The name goes at once, and the file when it is closed. */
FILE *tmpfile(void) {
    char path[L_tmpnam];
    FILE *stream;
    while (!(stream = fopen(tmpnam(path), "w+x")) && errno == EEXIST) continue;
    if (stream) __Remove(path);
    return stream;
}
