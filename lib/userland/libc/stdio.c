/* Characters and lines. Input is read a byte at a time, so what a program leaves is still there for the next. */

#include <stdio.h>
#include <string.h>
#include <syscall.h>

int fputc(int c, FILE *stream) {
    unsigned char byte = c;
    return Write(&byte, 1, fileno(stream)) == 1 ? byte : EOF;
}

int putc(int c, FILE *stream) {
    return fputc(c, stream);
}

int putchar(int c) {
    return fputc(c, stdout);
}

int fputs(const char *text, FILE *stream) {
    int length = strlen(text);
    return Write(text, length, fileno(stream)) == length ? 0 : EOF;
}

int puts(const char *text) {
    int result = fputs(text, stdout);
    return fputc('\n', stdout) == EOF ? EOF : result;
}

int fflush(FILE *stream) {
    (void)stream;
    return 0;
}

/* The one character that ungetc holds, and the stream that it is for, if any. */
static unsigned char held;
static FILE *holder;

int ungetc(int c, FILE *stream) {
    if (c == EOF || holder) return EOF;
    holder = stream;
    return held = c;
}

int fgetc(FILE *stream) {
    unsigned char byte;
    if (holder == stream) {
        holder = NULL;
        return held;
    }
    return Read(&byte, 1, fileno(stream)) == 1 ? byte : EOF;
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
