/* Characters and lines. Standard input is read a byte at a time, so what a program leaves is there for the next. */

#include "streams.h"
#include <string.h>

int fputc(int c, FILE *stream) {
    unsigned char byte = c;
    return __write_stream(stream, &byte, 1) == 1 ? byte : EOF;
}

int putc(int c, FILE *stream) {
    return fputc(c, stream);
}

int putchar(int c) {
    return fputc(c, stdout);
}

int fputs(const char *text, FILE *stream) {
    int length = strlen(text);
    return __write_stream(stream, text, length) == length ? 0 : EOF;
}

int puts(const char *text) {
    int result = fputs(text, stdout);
    return fputc('\n', stdout) == EOF ? EOF : result;
}

int fflush(FILE *stream) {
    return __file_calls ? __file_calls->flush(stream) : 0;
}

int ungetc(int c, FILE *stream) {
    struct state *state = STATE_OF(stream);
    __lock_library();
    int has_room = c != EOF && !state->is_holding;
    if (has_room) {
        state->held = c;
        state->is_holding = 1;
        state->has_ended = 0;
    }
    __unlock_library();
    return has_room ? (unsigned char)c : EOF;
}

int fgetc(FILE *stream) {
    unsigned char byte;
    return __read_stream(stream, &byte, 1) == 1 ? byte : EOF;
}

int getc(FILE *stream) {
    return fgetc(stream);
}

int getchar(void) {
    return fgetc(stdin);
}

char *fgets(char *buffer, int size, FILE *stream) {
    int length = 0, c = 0;
    while (length < size - 1 && c != '\n' && (c = fgetc(stream)) != EOF) buffer[length++] = c;
    if (size < 1 || (c == EOF && length == 0)) return NULL;
    buffer[length] = '\0';
    return buffer;
}
