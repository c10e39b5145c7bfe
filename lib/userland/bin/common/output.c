/*
 * Output and complaints. Both are gathered in one buffer, so that a message is one Write and
 * stays whole while other programs print.
 */
#include "common.h"

int error_id = ConsoleError; /* where complaints go; the shell changes it for `2>` */
int failed;                  /* whether there has been one */

static char pending[1024];
static int pending_size;
static int complaining;

/* A full disk takes part of a Write. Only the next one fails and says why. */
int write_all(int id, const char *bytes, int size)
{
    while (size > 0) {
        int written = Write(bytes, size, id);
        if (written < 0)
            return -1;
        bytes += written;
        size -= written;
    }
    return 0;
}

/* Writes straight to descriptor 1, past the buffer. */
void write_output(const char *bytes, int size)
{
    if (!check(write_all(ConsoleOutput, bytes, size), "output"))
        Exit(1);
}

void flush(void)
{
    int size = pending_size;
    pending_size = 0;
    if (complaining)
        write_all(error_id, pending, size);
    else
        write_output(pending, size);
}

void put_char(int c)
{
    if (pending_size == sizeof pending)
        flush();
    pending[pending_size++] = c;
}

void put_bytes(const char *bytes, int size)
{
    while (size-- > 0)
        put_char(*bytes++);
}

void put(const char *text)
{
    while (*text)
        put_char(*text++);
}

void put_number(int number)
{
    put(number_text(number));
}

/*
 * Shows as \x1b or the like each byte of a character that could move a terminal's cursor or reorder
 * its line: the controls, U+2028 to U+202E, and U+2066 to U+2069. Every program has a copy of this.
 */
static void put_escaped(const char *name)
{
    const unsigned char *text = (const unsigned char *)name, *escape_to = text;
    for (unsigned c; (c = *text); text++) {
        unsigned next = text[1] - 0x80;
        if (c == 0xc2 && next < 0x20)
            escape_to = text + 2;
        if (c == 0xe2 && (next == 0 ? text[2] - 0xa8u < 7 : next == 1 && text[2] - 0xa6u < 4))
            escape_to = text + 3;
        if (c < ' ' || c == 0x7f || text < escape_to) {
            put("\\x");
            put_char("0123456789abcdef"[c >> 4]);
            c = "0123456789abcdef"[c & 15];
        }
        put_char(c);
    }
}

/* A program at the other end of a pipe or a file needs the name as it is. */
void put_name(const char *name)
{
    struct info output;
    if (get_open_info(ConsoleOutput, &output) >= 0 && output.kind == KIND_CONSOLE)
        put_escaped(name);
    else
        put(name);
}

/* Until end_complaint(), whatever is put becomes part of the message. */
void begin_complaint(const char *thing)
{
    flush();
    complaining = failed = 1;
    put(program);
    put(": ");
    put_escaped(thing);
    put(": ");
}

void end_complaint(const char *why)
{
    put_escaped(why);
    put_char('\n');
    flush();
    complaining = 0;
}

void complain(const char *thing, const char *why)
{
    begin_complaint(thing);
    end_complaint(why);
}

/* Gives whether a system call worked. If it did not, complains with the kernel's reason. */
int check(int result, const char *thing)
{
    char why[200];
    if (result >= 0)
        return 1;
    LastError(why, sizeof why);
    complain(thing, why);
    return 0;
}

int last_errno(void)
{
    char why[1];
    return LastError(why, sizeof why);
}

/* Gives the program's exit status. */
int finish(void)
{
    flush();
    return failed;
}
