/* The second layer of a stream: the position and the buffer of a file on the disk. All of it is under the lock.

   The buffer holds bytes that were read ahead, or bytes that wait to be written, but never both. Nothing waits unless
   setvbuf has asked for that, so by default no Exit, Halt or fault can lose what was written. */

#include "streams.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <syscall.h>

#define UNKNOWN (-1)

struct file {
    int access;
    int position;     /* the descriptor's. One that was opened elsewhere may be shared, so it is UNKNOWN until a seek. */
    int reads_ahead;  /* only done where the position is known, since it has to be undone with Seek */
    int write_kind;   /* _IONBF, _IOLBF or _IOFBF */
    int next, end;    /* what was read ahead */
    int waiting;      /* how many bytes wait to be written */
    char buffer[BUFSIZ];
};

static struct file *files[FOPEN_MAX];

#define FILE_OF(stream) files[(unsigned)fileno(stream) % FOPEN_MAX]

/* Takes the lock, if the stream has a second layer. */
static struct file *lock_file(FILE *stream) {
    __lock_library();
    struct file *file = (unsigned)fileno(stream) < FOPEN_MAX ? FILE_OF(stream) : NULL;
    if (!file) __unlock_library();
    return file;
}

static int unlock_with(int result) {
    __unlock_library();
    return result;
}

/* Gives -1 for what is not a file. */
static int size_of(FILE *stream) {
    int info[STAT_WORDS];
    if (__FStat(fileno(stream), info) < 0) return __fail_as_call();
    return info[STAT_KIND] == KIND_FILE ? info[STAT_SIZE] : __fail(ESPIPE);
}

static int refuse(FILE *stream) {
    STATE_OF(stream)->has_failed = 1;
    errno = EBADF;
    return 0;
}

static int advance(struct file *file, int count) {
    if (count > 0 && file->position != UNKNOWN) file->position += count;
    return count;
}

static int write_through(FILE *stream, struct file *file, const char *bytes, int size) {
    /* A descriptor that only appends goes to the end by itself, but its position is needed here all the same. */
    if (file->access & APPENDS) file->position = __Seek(size_of(stream), fileno(stream));
    return advance(file, __write_directly(stream, bytes, size));
}

static int write_waiting(FILE *stream, struct file *file) {
    int size = file->waiting;
    file->waiting = 0;
    return size == 0 || write_through(stream, file, file->buffer, size) == size ? 0 : EOF;
}

/* Puts the descriptor back to where the program has got to. */
static void drop_unread(FILE *stream, struct file *file) {
    int unread = file->end - file->next + STATE_OF(stream)->is_holding;
    if (unread == 0 || file->position == UNKNOWN) return;
    file->position = __Seek(file->position > unread ? file->position - unread : 0, fileno(stream));
    file->next = file->end = STATE_OF(stream)->is_holding = 0;
}

static int read_file(FILE *stream, char *bytes, int size) {
    struct file *file = lock_file(stream);
    if (!file) return __read_directly(stream, bytes, size);
    if (!(file->access & READS)) return unlock_with(refuse(stream));
    if (file->next == file->end) {
        if (write_waiting(stream, file) != 0) return unlock_with(0);
        if (!file->reads_ahead || size >= BUFSIZ) return unlock_with(advance(file, __read_directly(stream, bytes, size)));
        file->next = 0;
        file->end = advance(file, __read_directly(stream, file->buffer, BUFSIZ));
    }
    int count = 0;
    while (count < size && file->next < file->end) bytes[count++] = file->buffer[file->next++];
    return unlock_with(count);
}

static int write_file(FILE *stream, const char *bytes, int size) {
    struct file *file = lock_file(stream);
    if (!file) return __write_directly(stream, bytes, size);
    if (!(file->access & WRITES)) return unlock_with(refuse(stream));
    drop_unread(stream, file);
    if (size > BUFSIZ - file->waiting && write_waiting(stream, file) != 0) return unlock_with(0);
    if (file->write_kind == _IONBF || size >= BUFSIZ) return unlock_with(write_through(stream, file, bytes, size));
    file->next = file->end = 0;
    memcpy(file->buffer + file->waiting, bytes, size);
    file->waiting += size;
    int ends_line = file->write_kind == _IOLBF && memchr(bytes, '\n', size);
    return unlock_with(ends_line && write_waiting(stream, file) != 0 ? 0 : size);
}

/* Without a stream, writes what waits in every file. */
static int flush_file(FILE *stream) {
    int result = 0;
    for (int descriptor = 0; !stream && descriptor < FOPEN_MAX; descriptor++) {
        if (files[descriptor]) result |= flush_file(STREAM_OF(descriptor));
    }
    struct file *file = lock_file(stream);
    if (!file) return result;
    drop_unread(stream, file);
    return unlock_with(write_waiting(stream, file));
}

static const struct file_calls FILE_CALLS = {read_file, write_file, flush_file};

static struct file *new_file(FILE *stream, int access, int position) {
    /* One is still there if the program closed the descriptor itself. */
    struct file *file = FILE_OF(stream) ? FILE_OF(stream) : malloc(sizeof *file);
    if (!file) return NULL;
    file->access = access;
    file->position = position;
    file->reads_ahead = position != UNKNOWN;
    file->write_kind = _IONBF;
    file->next = file->end = file->waiting = 0;
    __file_calls = &FILE_CALLS;
    return FILE_OF(stream) = file;
}

int __attach_file(FILE *stream, int access) {
    int position = access == (WRITES | APPENDS) ? size_of(stream) : 0;
    __lock_library();
    return unlock_with(new_file(stream, access, position) ? 0 : __fail(ENOMEM));
}

int __detach_file(FILE *stream) {
    struct file *file = lock_file(stream);
    if (!file) return 0;
    int result = write_waiting(stream, file);
    FILE_OF(stream) = NULL;
    free(file);
    return unlock_with(result);
}

/* As lock_file, but a file that was opened elsewhere, such as a redirected stdin, first gets its second layer. */
static struct file *lock_any_file(FILE *stream) {
    struct file *file = lock_file(stream);
    if (file || size_of(stream) < 0) return file;
    __lock_library();
    file = FILE_OF(stream) ? FILE_OF(stream) : new_file(stream, BOTH_WAYS, UNKNOWN);
    if (!file) __unlock_library();
    return file;
}

long ftell(FILE *stream) {
    struct file *file = lock_any_file(stream);
    if (!file) return -1;
    if (file->access & APPENDS && write_waiting(stream, file) != 0) return unlock_with(-1);
    int position = file->position == UNKNOWN ? __Tell(fileno(stream)) : file->position;
    if (position < 0) return unlock_with(__fail_as_call());
    return unlock_with(position + file->waiting - (file->end - file->next) - STATE_OF(stream)->is_holding);
}

int fseek(FILE *stream, long offset, int origin) {
    if (origin != SEEK_SET && origin != SEEK_CUR && origin != SEEK_END) return __fail(EINVAL);
    struct file *file = lock_any_file(stream);
    if (!file) return -1;
    if (write_waiting(stream, file) != 0) return unlock_with(-1);
    long base = origin == SEEK_SET ? 0 : origin == SEEK_CUR ? ftell(stream) : size_of(stream);
    if (base < 0) return unlock_with(-1);
    if (offset < -base || offset > LONG_MAX - base) return unlock_with(__fail(EINVAL));
    if (__Seek(base + offset, fileno(stream)) < 0) return unlock_with(__fail_as_call());
    file->position = base + offset;
    file->next = file->end = STATE_OF(stream)->is_holding = STATE_OF(stream)->has_ended = 0;
    return unlock_with(0);
}

/* The library keeps its own buffer, as C allows. The console and pipes stay unbuffered. */
int setvbuf(FILE *stream, char *buffer, int kind, size_t size) {
    (void)buffer, (void)size;
    if (kind != _IOFBF && kind != _IOLBF && kind != _IONBF) return __fail(EINVAL);
    struct file *file = lock_any_file(stream);
    if (!file) return errno == ESPIPE ? 0 : -1;
    int result = flush_file(stream);
    file->write_kind = kind;
    file->reads_ahead = kind != _IONBF && file->position != UNKNOWN;
    __on_exit = __run_exit_handlers;
    return unlock_with(result);
}
