/* Blocks of bytes, lines of any length, and why a stream has stopped. */

#include "streams.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The bytes in that many items, or 0 if no memory could hold them. */
static int total_size(size_t size, size_t count, FILE *stream) {
    if (size == 0 || count <= INT_MAX / size) return size * count;
    STATE_OF(stream)->has_failed = 1;
    errno = EOVERFLOW;
    return 0;
}

size_t fread(void *buffer, size_t size, size_t count, FILE *stream) {
    int done = 0;
    for (int total = total_size(size, count, stream), part = 1; done < total && part > 0; done += part) {
        part = __read_stream(stream, (char *)buffer + done, total - done);
    }
    return done > 0 ? done / size : 0;
}

size_t fwrite(const void *buffer, size_t size, size_t count, FILE *stream) {
    int total = total_size(size, count, stream);
    int done = total > 0 ? __write_stream(stream, buffer, total) : 0;
    return done > 0 ? done / size : 0;
}

ssize_t getdelim(char **line, size_t *size, int delimiter, FILE *stream) {
    if (!line || !size) return __fail(EINVAL);
    if (!*line) *size = 0;
    size_t length = 0;
    for (;;) {
        if (length + 2 > *size) {
            char *larger = realloc(*line, 2 * length + 64);
            if (!larger) {
                STATE_OF(stream)->has_failed = 1;
                return __fail(ENOMEM);
            }
            *line = larger;
            *size = 2 * length + 64;
        }
        if (__read_stream(stream, *line + length, 1) == 0 || (*line)[length++] == (char)delimiter) break;
    }
    (*line)[length] = '\0';
    return length > 0 ? (ssize_t)length : -1;
}

ssize_t getline(char **line, size_t *size, FILE *stream) {
    return getdelim(line, size, '\n', stream);
}

int feof(FILE *stream) {
    return STATE_OF(stream)->has_ended;
}

int ferror(FILE *stream) {
    return STATE_OF(stream)->has_failed;
}

void clearerr(FILE *stream) {
    STATE_OF(stream)->has_ended = STATE_OF(stream)->has_failed = 0;
}

void perror(const char *text) {
    const char *reason = strerror(errno);
    if (text && *text) fprintf(stderr, "%s: %s\n", text, reason);
    else fprintf(stderr, "%s\n", reason);
}
