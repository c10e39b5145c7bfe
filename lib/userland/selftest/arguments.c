/* No argument can harm the kernel: bad pointers, sizes, ids and call numbers. */
#include "common/check.h"

#define WILD ((void *)0x70000000)
#define CODE ((void *)behaviour) /* can be read, but not written */

static char buffer[64];
static int words[STAT_WORDS];
static int file;

static void bad_strings(const char *bad)
{
    char *argv[] = {"echo", (char *)bad};
    REFUSED(Exec(bad), EFAULT);
    REFUSED(ExecV(2, argv), EFAULT);
    REFUSED(Create(bad, 6), EFAULT);
    REFUSED(Remove(bad), EFAULT);
    REFUSED(Open(bad, RO), EFAULT);
    REFUSED(Mkdir(bad), EFAULT);
    REFUSED(Rmdir(bad), EFAULT);
    REFUSED(Chdir(bad), EFAULT);
    REFUSED(ReadDir(bad, buffer, 64), EFAULT);
    REFUSED(Stat(bad, words), EFAULT);
    REFUSED(Rename(bad, "g"), EFAULT);
    REFUSED(Rename("f", bad), EFAULT);
    REFUSED(Link(bad, "g"), EFAULT);
    REFUSED(Link("f", bad), EFAULT);
    REFUSED(Chmod(bad, 6), EFAULT);
}

static void bad_sources(void *bad)
{
    char *argv[] = {"echo"};
    REFUSED(Write(bad, 4, file), EFAULT);
    REFUSED(ExecV(1, bad), EFAULT);
    REFUSED(Spawn(1, argv, bad), EFAULT);
}

static void bad_targets(void *bad)
{
    REFUSED(Read(bad, 4, file), EFAULT);
    REFUSED(Getcwd(bad, 64), EFAULT);
    REFUSED(ReadDir(".", bad, 64), EFAULT);
    REFUSED(Stat("f", bad), EFAULT);
    REFUSED(FStat(file, bad), EFAULT);
    REFUSED(Pipe(bad), EFAULT);
    REFUSED(DiskSpace(bad), EFAULT);
    REFUSED(LastError(bad, 64), EFAULT);
}

static void bad_descriptor(int bad)
{
    REFUSED(Read(buffer, 1, bad), EBADF);
    REFUSED(Write(buffer, 1, bad), EBADF);
    REFUSED(Seek(0, bad), EBADF);
    REFUSED(Close(bad), EBADF);
    REFUSED(FStat(bad, words), EBADF);
    REFUSED(Truncate(bad, 0), EBADF);
}

static void bad_sizes(void)
{
    char *argv[] = {"echo"};
    behaviour("Negative and huge sizes");
    REFUSED(Read(buffer, -1, file), EINVAL);
    REFUSED(Write(buffer, -1, file), EINVAL);
    REFUSED(Getcwd(buffer, -1), EINVAL);
    REFUSED(ReadDir(".", buffer, -1), EINVAL);
    REFUSED(LastError(buffer, -1), EINVAL);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstringop-overflow"
    REFUSED(Read(buffer, 0x7fffffff, file), EFAULT);
#pragma GCC diagnostic pop
    REFUSED(Write(buffer, 0x7fffffff, file), EFAULT);
    REFUSED(ExecV(0x7fffffff, argv), E2BIG);
    REFUSED(Truncate(file, 0x7fffffff), ENOSPC);
    REFUSED(Open(repeated('/', 5000), RO), ENAMETOOLONG);
}

/* The last bytes of the heap, with no NUL before the unmapped page that follows them. */
static char *unterminated_string(void)
{
    int padding = -(int)Sbrk(0) & 127;
    char *page = (char *)Sbrk(padding + 128) + padding;
    memset(page, 'x', 128);
    return page + 120;
}

int main(void)
{
    enter_scratch_directory();
    write_file("f", "unharmed");
    file = Open("f", RW);

    behaviour("bad is a null pointer");
    bad_strings(NULL);
    bad_sources(NULL);
    bad_targets(NULL);
    behaviour("bad points outside the address space");
    bad_strings(WILD);
    bad_sources(WILD);
    bad_targets(WILD);
    behaviour("bad points to read-only memory");
    bad_targets(CODE);
    behaviour("bad is a string that runs off the end of the heap");
    char *bad = unterminated_string();
    bad_strings(bad);
    REFUSED(Write(bad, 9, file), EFAULT);
    behaviour("bad is the descriptor -1");
    bad_descriptor(-1);
    behaviour("bad is the descriptor 1000000");
    bad_descriptor(1000000);
    bad_sizes();

    behaviour("None of those calls changed anything");
    EXPECT_TEXT(listing("."), "f");
    EXPECT_TEXT(read_to_end(file), "unharmed");
    EXPECT(Open("f", RO), file + 1);

    behaviour("An unknown call number gives -1");
    REFUSED(call_number(199), ENOSYS);
    REFUSED(call_number(-5), ENOSYS);

    behaviour("Add gives the sum");
    EXPECT(Add(40, 2), 42);
    EXPECT(Add(-7, 3), -4);

    behaviour("LastError keeps the last failure, and cuts its text to fit");
    REFUSED(Open("missing", RO), ENOENT);
    EXPECT(Close(Open("f", RO)), 1);
    EXPECT(LastError(buffer, 64), ENOENT);
    EXPECT_TEXT(buffer, "no such file");
    EXPECT(LastError(buffer, 3), ENOENT);
    EXPECT_TEXT(buffer, "no");
    return failures;
}
