/* The console. These mix freely with Read and Write: nothing is buffered between calls, except the one character
   that ungetc or scanf gives back, which Read does not see. */
#ifndef _STDIO_H
#define _STDIO_H

#include <stddef.h>

#define EOF (-1)

/* A stream is only its descriptor plus one. For files, use Open, Read, Write and dprintf. */
typedef struct __stream FILE;
#define stdin ((FILE *)1)
#define stdout ((FILE *)2)
#define stderr ((FILE *)3)
#define fileno(stream) ((int)(stream) - 1)

/* These know %d %i %u %o %x %X %c %s %p and %%, with flags, width, precision, and hh, h, l, z or t. */
int printf(const char *format, ...);
int fprintf(FILE *stream, const char *format, ...);
int dprintf(int descriptor, const char *format, ...);
int sprintf(char *buffer, const char *format, ...);
int snprintf(char *buffer, size_t size, const char *format, ...);
int vprintf(const char *format, __builtin_va_list arguments);
int vfprintf(FILE *stream, const char *format, __builtin_va_list arguments);
int vdprintf(int descriptor, const char *format, __builtin_va_list arguments);
int vsprintf(char *buffer, const char *format, __builtin_va_list arguments);
int vsnprintf(char *buffer, size_t size, const char *format, __builtin_va_list arguments);

int putchar(int c);
int putc(int c, FILE *stream);
int fputc(int c, FILE *stream);
int puts(const char *text);
int fputs(const char *text, FILE *stream);
int fflush(FILE *stream);

int getchar(void);
int getc(FILE *stream);
int fgetc(FILE *stream);
char *fgets(char *buffer, int size, FILE *stream);
int ungetc(int c, FILE *stream);

/* These know the conversions of printf, and %[...] and %n, with *, a width, and hh, h, l, z or t. */
int scanf(const char *format, ...);
int fscanf(FILE *stream, const char *format, ...);
int sscanf(const char *text, const char *format, ...);

#endif
