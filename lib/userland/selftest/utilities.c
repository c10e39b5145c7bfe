/* The programs in /bin. */
#include "common/check.h"

static void directories(void)
{
    behaviour("mkdir, pwd, ls and rmdir");
    expect_shell("mkdir -p a/b c && cd a/b && pwd && ls /work", "/work/a/b\na\nc\n", 0);
    expect_shell("mkdir a", "mkdir: a: already exists\n", 1);
    expect_shell("echo hello > f && ls -l f", "-rw-  1        6 f\n", 0);
    expect_shell("ls missing", "ls: missing: no such file\n", 1);
    expect_shell("rmdir a c", "rmdir: a: directory not empty\n", 1);
    EXPECT_TEXT(listing("."), "a f");
}

static void text(void)
{
    behaviour("echo, cat, wc, grep and head");
    write_file("poem", "one fish\ntwo fish\nred\n");
    expect_shell("echo -n a  b", "a b", 0);
    expect_shell("cat f missing f", "hello\ncat: missing: no such file\nhello\n", 1);
    expect_shell("echo typed | cat > made && cat made && rm made", "typed\n", 0);
    expect_shell("wc poem f", "3 5 22 poem\n1 1 6 f\n4 6 28 total\n", 0);
    expect_shell("grep fish poem", "one fish\ntwo fish\n", 0);
    expect_shell("grep f.sh poem", "", 1);
    expect_shell("head -n 1 poem", "one fish\n", 0);
    expect_shell("head -n x poem", "head: usage: head [-n N] [FILE...]\n", 2);
}

static void names(void)
{
    behaviour("link and unlink; a file is not copied onto itself, through a link either");
    expect_shell("link f g && cp f g", "cp: g: source and target are the same file\n", 1);
    expect_shell("cat f >> g", "cat: f: input and output are the same file\n", 1);
    expect_shell("unlink f && cat g", "hello\n", 0);

    behaviour("chmod");
    expect_shell("chmod 4 g && echo more >> g", "sh: g: permission denied: needs -w-, the file has r--\n", 1);
    expect_shell("chmod +wx g && chmod -r g", "", 0);
    EXPECT(protection_of("g"), 3);
    expect_shell("chmod 755 g 2> hint || grep 'one digit' hint | wc -l", "1\n", 0);

    behaviour("A new copy takes its source's protection; a replaced file keeps its own, and its other links");
    expect_shell("cp /bin/echo e && ./e runs", "runs\n", 0);
    expect_shell("link g old && cp poem g", "", 0);
    EXPECT(protection_of("g"), 3);
    EXPECT(size_of("g"), 22);
    EXPECT(size_of("old"), 6);
    expect_shell("chmod 4 g && cp poem g", "cp: g: permission denied: needs -w-, the file has r--\n", 1);

    behaviour("cp -r, mv and rm");
    expect_shell("cp poem hint a/b && cp -r a copy && ls copy/b", "hint\npoem\n", 0);
    expect_shell("mv e old copy && ls copy", "b\ne\nold\n", 0);
    expect_shell("mv a a/b/c 2> hint", "", 1);
    expect_shell("rm copy x", "rm: copy: is a directory\nrm: x: no such file\n", 1);
    expect_shell("rm -r -f a copy hint x && ls", "g\npoem\n", 0);
}

static void full_disk(void)
{
    behaviour("On a full disk, cp keeps the file that it was to replace, and rm still works");
    Create("filler", 6);
    int id = Open("filler", RW);
    while (free_bytes() > 2000 && Write(repeated('x', 1000), 1000, id) > 0)
        continue;
    expect_shell("cp /bin/sh poem", "cp: poem: disk full\n", 1);
    EXPECT(size_of("poem"), 22);
    Close(id);
    expect_shell("cat /bin/sh >> filler", "cat: output: disk full\n", 1);
    expect_shell("rm filler && ls", "g\npoem\n", 0);

    char wanted[40];
    sprintf(wanted, "free %d\n", free_bytes());
    behaviour("df agrees with DiskSpace");
    expect_shell("df | grep free", wanted, 0);
}

int main(void)
{
    enter_scratch_directory();
    directories();
    text();
    names();
    full_disk();
    return failures;
}
