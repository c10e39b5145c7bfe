/* What the library's own files share. Each includes this before any standard header.

   A program may define any name for itself. If it defines one of the basic functions, such as malloc, strlen, fputc or
   Write, the library calls the program's. But a program's `remove` or `getline` is likely to be something else
   altogether, so inside the library such functions have names that C reserves. For each line `#define name __name`
   there is a stub `name` that jumps to `__name` (see names.S), and the program replaces only the stub. */
#ifndef _LIBRARY_H
#define _LIBRARY_H

#define atexit __atexit
#define fopen __fopen
#define fclose __fclose
#define fseek __fseek
#define ftell __ftell
#define getdelim __getdelim
#define gmtime_r __gmtime_r
#define mbtowc __mbtowc
#define setvbuf __setvbuf
#define strerror __strerror
#define strftime __strftime
#define strncasecmp __strncasecmp
#define strnlen __strnlen
#define strtod __strtod
#define strtoll __strtoll
#define strtoull __strtoull
#define tmpnam __tmpnam
#define vasprintf __vasprintf
#define wctomb __wctomb

#include <errno.h>

/* The system calls, likewise. */
void __Exit(int status) __attribute__((noreturn));
int __ExecV(int count, char *const arguments[]), __Join(int id), __LastError(void *buffer, int size);
int __Create(const char *path, int protection), __Open(const char *path, int mode), __Close(int id);
int __Seek(int position, int id), __Tell(int id), __Truncate(int id, int size), __FStat(int id, int info[]);
int __Stat(const char *path, int info[]), __Rename(const char *from, const char *to);
int __Remove(const char *path), __Rmdir(const char *path), __Ticks(void), __Sleep(int ticks);

void __lock_library(void);
void __unlock_library(void);
void __inherit_lock_library(void);

/* Why the last system call failed. */
int __last_error(void);

/* Each sets errno, to that number or to the one above, and gives -1. */
int __fail(int number);
int __fail_as_call(void);

typedef void (*__hook)(void);

/* What `exit` and the start code call, if it is set. */
extern __hook __on_exit;
void __run_exit_handlers(void);

/* What `abort` calls, if it is set. */
extern __hook __on_abort;

/* Writes a code point as UTF-8, and gives the number of bytes: at most 4, or -1 if there is no such character. */
int __encode_utf8(char *bytes, unsigned wide);

#endif
