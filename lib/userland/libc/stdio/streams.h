/* A stream is its descriptor plus one, and has two layers.

   - Every stream has a little state, and moves its bytes with Read and Write (reading.c, streams.c).
   - A file on the disk may also have a position and a buffer (files.c). That layer is reached only through
     __file_calls, which is null until a program opens or seeks in a file. So other programs do not carry it.

   The library's lock is never held while a thread waits for the console or a pipe. */
#ifndef _STREAMS_H
#define _STREAMS_H

#include "../library.h"
#include <stdio.h>

#define STREAM_OF(descriptor) ((FILE *)((descriptor) + 1))

/* Each has a byte to itself, so that threads can set them without the lock. */
struct state {
    unsigned char has_ended, has_failed;
    unsigned char is_holding, held; /* what ungetc gave back */
};

extern struct state __states[FOPEN_MAX];
#define STATE_OF(stream) (&__states[(unsigned)fileno(stream) % FOPEN_MAX])

struct file_calls {
    int (*read)(FILE *stream, char *bytes, int size);
    int (*write)(FILE *stream, const char *bytes, int size);
    int (*flush)(FILE *stream);
};

extern const struct file_calls *__file_calls;

/* These give the number of bytes moved; a write may give -1. If a read moves none, or a write not all, it has set the
   stream's state. */
int __read_stream(FILE *stream, void *bytes, int size);
int __write_stream(FILE *stream, const void *bytes, int size);

/* The same, beneath any buffer. */
int __read_directly(FILE *stream, void *bytes, int size);
int __write_directly(FILE *stream, const void *bytes, int size);

/* What a stream may do, by the mode that it was opened in. */
enum { READS = 1, WRITES = 2, APPENDS = 4, BOTH_WAYS = READS | WRITES };

/* Of the second layer. A stream that is attached is a file whose descriptor has just been opened. */
int __attach_file(FILE *stream, int access);
int __detach_file(FILE *stream);

/* For printf and scanf. A length is one down for each h and one up for each l, so 2 means 64 bits. */
const char *__read_length(const char *format, int *length);
void __store_number(void *target, int length, unsigned long long number);

#endif
