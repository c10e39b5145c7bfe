/* Pipes. */
#include "common/check.h"

enum { LARGE = 50000 };

static char bytes[LARGE];
static int ends[2];
static volatile int write_has_returned;

static void write_large(void)
{
    static char pattern[LARGE];
    fill_with_pattern(pattern, LARGE);
    int written = Write(pattern, LARGE, ends[1]);
    write_has_returned = 1;
    Close(ends[1]);
    ThreadExit(written);
}

static int read_all(int id)
{
    int total = 0, size;
    while (total < LARGE && (size = Read(bytes + total, LARGE - total, id)) > 0)
        total += size;
    return total;
}

static void basics(void)
{
    behaviour("ends[0] reads what ends[1] writes, and neither does anything else");
    EXPECT(Pipe(ends), 1);
    EXPECT(kind_of(ends[0]), KIND_PIPE);
    EXPECT(Write("hello", 5, ends[1]), 5);
    EXPECT(Read(bytes, 2, ends[0]), 2);
    REFUSED(Write("x", 1, ends[0]), EBADF);
    REFUSED(Read(bytes, 1, ends[1]), EBADF);
    REFUSED(Seek(0, ends[0]), ESPIPE);
    REFUSED(Truncate(ends[1], 0), EINVAL);

    behaviour("Once the writers are gone, reads drain the pipe and then give 0");
    EXPECT(Close(ends[1]), 1);
    EXPECT_TEXT(read_to_end(ends[0]), "llo");
    EXPECT(Read(bytes, 1, ends[0]), 0);
    Close(ends[0]);

    behaviour("Once the readers are gone, writes are discarded and give their full count");
    EXPECT(Pipe(ends), 1);
    EXPECT(Close(ends[0]), 1);
    EXPECT(Write(bytes, 50000, ends[1]), 50000);
    Close(ends[1]);
}

static void blocking(void)
{
    behaviour("A read waits for data, and a write larger than the pipe waits for room and completes");
    EXPECT(Pipe(ends), 1);
    int writer = EXPECT_ID(ThreadFork(write_large));
    EXPECT(Read(bytes, 1, ends[0]), 1);
    for (int i = 0; i < 1000; i++)
        ThreadYield();
    EXPECT(write_has_returned, 0);
    EXPECT(read_all(ends[0]), LARGE - 1);
    EXPECT(ThreadJoin(writer), LARGE);
    Close(ends[0]);

    behaviour("A writer that waits is released when the reader quits");
    EXPECT(Pipe(ends), 1);
    writer = EXPECT_ID(ThreadFork(write_large));
    EXPECT(Read(bytes, 10, ends[0]), 10);
    EXPECT(Close(ends[0]), 1);
    EXPECT(ThreadJoin(writer), LARGE);
}

static void between_processes(void)
{
    int back[2];
    char *argv[] = {"cat"};
    behaviour("50,000 bytes go through another process and come back intact");
    EXPECT(Pipe(ends), 1);
    EXPECT(Pipe(back), 1);
    int ids[] = {ends[0], back[1], ConsoleError};
    int child = EXPECT_ID(Spawn(1, argv, ids));
    Close(ends[0]);
    Close(back[1]);
    int writer = ThreadFork(write_large);
    EXPECT(read_all(back[0]), LARGE);
    EXPECT(has_pattern(bytes, LARGE), 1);
    EXPECT(Read(bytes, 1, back[0]), 0);
    EXPECT(ThreadJoin(writer), LARGE);
    EXPECT(Join(child), 0);
}

int main(void)
{
    basics();
    blocking();
    between_processes();
    return failures;
}
