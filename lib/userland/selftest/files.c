/* One process and its files: Create, Open, Read, Write, Seek, Tell, Close, Truncate, Stat and Chmod. */
#include "common/check.h"
#include <nachos.h>

static char buffer[512];
static int info[STAT_WORDS];

static void creating(void)
{
    behaviour("Create makes an empty file, once, with a protection from 0 to 7");
    EXPECT(Create("a", 6), 1);
    EXPECT(size_of("a"), 0);
    EXPECT(protection_of("a"), 6);
    REFUSED(Create("a", 6), EEXIST);
    REFUSED(Create("b", 8), EINVAL);
    REFUSED(Create("b", -1), EINVAL);
    REFUSED(Create("", 6), ENOENT);
    REFUSED(Create("missing/b", 6), ENOENT);
    REFUSED(Create("a/b", 6), ENOTDIR);
    EXPECT_TEXT(listing("."), "a");

    behaviour("A name is any UTF-8 up to 120 bytes; a longer one is refused, never cut");
    EXPECT(Create("größe 文件", 6), 1);
    EXPECT_TEXT(listing("."), "a größe 文件");
    REFUSED(Create(repeated('n', 121), 6), ENAMETOOLONG);
    EXPECT(Create(repeated('n', 120), 6), 1);
    REFUSED(Open(repeated('n', 121), RO), ENAMETOOLONG);
}

static void opening(void)
{
    behaviour("Open gives the lowest free descriptor, and Close frees it");
    EXPECT(Open("a", RO), 3);
    EXPECT(Open("a", RW), 4);
    EXPECT(Close(3), 1);
    REFUSED(Close(3), EBADF);
    REFUSED(Read(buffer, 1, 3), EBADF);
    EXPECT(Open("a", APPEND), 3);
    EXPECT(Close(3), 1);
    EXPECT(Close(4), 1);
    REFUSED(Open("a", 0), EINVAL);
    REFUSED(Open("a", 4), EINVAL);
    REFUSED(Open("missing", RO), ENOENT);
    REFUSED(Open(".", RO), EISDIR);

    behaviour("A process has at least 64 descriptors, and past its limit Open gives -1");
    int descriptors = 3;
    while (descriptors < 10000 && Open("a", RO) >= 0)
        descriptors++;
    EXPECT_AT_LEAST(descriptors, 64);
    REFUSED(Open("a", RO), EMFILE);
    while (descriptors > 3)
        Close(--descriptors);
}

static void protection(void)
{
    behaviour("RO needs r, RW needs r and w, APPEND needs w");
    EXPECT(Create("read-only", 4), 1);
    EXPECT(Close(Open("read-only", RO)), 1);
    REFUSED(Open("read-only", RW), EACCES);
    REFUSED(Open("read-only", APPEND), EACCES);
    EXPECT(Create("write-only", 2), 1);
    REFUSED(Open("write-only", RO), EACCES);
    REFUSED(Open("write-only", RW), EACCES);
    EXPECT(Close(Open("write-only", APPEND)), 1);

    behaviour("Chmod sets protection, which is checked at Open and not afterwards");
    int id = EXPECT_ID(Open("a", RW));
    EXPECT(Chmod("a", 0), 1);
    REFUSED(Open("a", RO), EACCES);
    EXPECT(Write("still", 5, id), 5);
    EXPECT(Chmod("a", 6), 1);
    REFUSED(Chmod("a", 8), EINVAL);
    REFUSED(Chmod("a", -1), EINVAL);
    REFUSED(Chmod("missing", 6), ENOENT);
    EXPECT_TEXT(contents("a"), "still");
    Close(id);
}

static void reading_and_writing(void)
{
    behaviour("Write grows a file, Read gives 0 at its end, and each Open has its own position");
    write_file("f", "");
    int writer = EXPECT_ID(Open("f", RW)), reader = EXPECT_ID(Open("f", RO));
    EXPECT(Write("hello world", 11, writer), 11);
    EXPECT(Read(buffer, 6, reader), 6);
    EXPECT_TEXT(read_to_end(reader), "world");
    EXPECT(Read(buffer, 10, reader), 0);
    EXPECT(Write(buffer, 0, writer), 0);
    REFUSED(Write("x", 1, reader), EBADF);

    behaviour("APPEND is write-only, and moves to the end for every write");
    int appender = EXPECT_ID(Open("f", APPEND));
    EXPECT(Write("1", 1, appender), 1);
    EXPECT(Write("234", 3, writer), 3);
    EXPECT(Write("5", 1, appender), 1);
    EXPECT_TEXT(contents("f"), "hello world2345");
    REFUSED(Read(buffer, 1, appender), EBADF);

    behaviour("Seek gives the position; a write past the end fills the gap with zeros");
    EXPECT(Seek(6, writer), 6);
    EXPECT(Write("W", 1, writer), 1);
    EXPECT_TEXT(contents("f"), "hello World2345");
    REFUSED(Seek(-1, writer), EINVAL);
    EXPECT(Seek(400, writer), 400);
    EXPECT(Read(buffer, 1, writer), 0);
    EXPECT(size_of("f"), 15);
    EXPECT(Write("!", 1, writer), 1);
    EXPECT(Seek(0, reader), 0);
    EXPECT(Read(buffer, 512, reader), 401);
    EXPECT(count_bytes(buffer, 401, 0), 385);

    behaviour("Tell gives the position, and leaves it");
    EXPECT(Tell(reader), 401);
    EXPECT(Seek(6, reader), 6);
    EXPECT(Tell(reader), 6);
    EXPECT(Tell(reader), 6);
    REFUSED(Tell(50), EBADF);

    behaviour("Truncate needs a descriptor that is open for writing");
    EXPECT(Truncate(writer, 5), 1);
    EXPECT_TEXT(contents("f"), "hello");
    EXPECT(Truncate(appender, 200), 1);
    EXPECT(Seek(0, reader), 0);
    EXPECT(Read(buffer, 512, reader), 200);
    EXPECT(count_bytes(buffer, 200, 0), 195);
    REFUSED(Truncate(reader, 0), EINVAL);
    REFUSED(Truncate(writer, -1), EINVAL);

    behaviour("Buffers may hold any byte");
    fill_with_pattern(buffer, 512);
    EXPECT(Seek(0, writer), 0);
    EXPECT(Write(buffer, 512, writer), 512);
    memset(buffer, 0, 512);
    EXPECT(Seek(0, reader), 0);
    EXPECT(Read(buffer, 512, reader), 512);
    EXPECT(has_pattern(buffer, 512), 1);
}

static void looking(void)
{
    behaviour("Stat and FStat give kind, number, size, links and protection");
    EXPECT(Stat("f", info), 1);
    EXPECT(info[STAT_KIND], KIND_FILE);
    EXPECT(info[STAT_SIZE], 512);
    EXPECT(info[STAT_LINKS], 1);
    EXPECT(info[STAT_PROTECTION], 6);
    int number = info[STAT_NUMBER];
    EXPECT(Stat(".", info), 1);
    EXPECT(info[STAT_KIND], KIND_DIRECTORY);
    EXPECT(info[STAT_NUMBER] != number, 1);
    EXPECT(FStat(Open("f", RO), info), 1);
    EXPECT(info[STAT_NUMBER], number);
    REFUSED(Stat("missing", info), ENOENT);
    REFUSED(FStat(50, info), EBADF);
}

int main(void)
{
    enter_scratch_directory();
    creating();
    opening();
    protection();
    reading_and_writing();
    looking();
    return failures;
}
