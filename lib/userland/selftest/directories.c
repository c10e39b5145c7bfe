/* Directories, paths, links and Rename. */
#include "common/check.h"

static char buffer[64];

static void nesting(void)
{
    behaviour("Directories nest, and a new one has protection 7");
    EXPECT(Mkdir("a"), 1);
    EXPECT(Mkdir("a/b"), 1);
    EXPECT(protection_of("a/b"), 7);
    REFUSED(Mkdir("a"), EEXIST);
    REFUSED(Mkdir("missing/b"), ENOENT);

    behaviour("Paths are absolute or relative, with ., .. and repeated slashes");
    write_file("a/b/f", "data");
    EXPECT_TEXT(contents("/work/a/b/f"), "data");
    EXPECT_TEXT(contents(".//a/../a/./b///f"), "data");
    EXPECT_TEXT(contents("/../../work/a/b/f"), "data");
    REFUSED(Open("a/b/f/..", RO), ENOTDIR);

    behaviour("Chdir moves the process, and Getcwd says where it is");
    EXPECT(Chdir("a/b"), 1);
    REFUSED(Chdir("f"), ENOTDIR);
    REFUSED(Chdir("missing"), ENOENT);
    EXPECT(Getcwd(buffer, 10), 9);
    EXPECT_TEXT(buffer, "/work/a/b");
    REFUSED(Getcwd(buffer, 9), ERANGE);
    EXPECT(Rename("/work/a", "/work/renamed"), 1);
    EXPECT_TEXT(working_directory(), "/work/renamed/b");
    EXPECT(Rename("/work/renamed", "/work/a"), 1);
    EXPECT(Chdir("../.."), 1);

    behaviour("ReadDir lists sorted names, and fills the buffer only if they fit");
    EXPECT(Create("a/z", 6), 1);
    EXPECT(Create("a/aa", 6), 1);
    EXPECT_TEXT(listing("a"), "aa b z");
    strcpy(buffer, "untouched");
    EXPECT(ReadDir("a", buffer, 6), 7);
    EXPECT_TEXT(buffer, "untouched");
    REFUSED(ReadDir("a/z", buffer, 64), ENOTDIR);
    REFUSED(ReadDir("missing", buffer, 64), ENOENT);
}

static void removing(void)
{
    behaviour("Rmdir refuses the root, a file and a directory that is not empty");
    REFUSED(Rmdir("/"), EBUSY);
    REFUSED(Rmdir("a/z"), ENOTDIR);
    REFUSED(Rmdir("a"), ENOTEMPTY);
    REFUSED(Rmdir("missing"), ENOENT);

    behaviour("Nothing can be created in a removed directory");
    EXPECT(Mkdir("gone"), 1);
    EXPECT(Chdir("gone"), 1);
    EXPECT(Rmdir("/work/gone"), 1);
    EXPECT(Mkdir("/work/gone"), 1);
    REFUSED(Create("f", 6), ENOENT);
    REFUSED(Mkdir("d"), ENOENT);
    EXPECT(Chdir("/work"), 1);
    EXPECT(Rmdir("gone"), 1);
}

static void protection(void)
{
    behaviour("On a directory, x is needed to pass, r to list and w to change");
    EXPECT(Chmod("a/b", 6), 1);
    REFUSED(Open("a/b/f", RO), EACCES);
    REFUSED(Chdir("a/b"), EACCES);
    EXPECT(Chmod("a/b", 3), 1);
    REFUSED(ReadDir("a/b", buffer, 64), EACCES);
    EXPECT_TEXT(contents("a/b/f"), "data");
    EXPECT(Chmod("a/b", 5), 1);
    REFUSED(Create("a/b/g", 6), EACCES);
    REFUSED(Remove("a/b/f"), EACCES);
    REFUSED(Rename("a/b/f", "g"), EACCES);
    EXPECT_TEXT(listing("a/b"), "f");
    EXPECT(Chmod("a/b", 7), 1);
}

static void linking(void)
{
    behaviour("Link gives a file a second name, and the data stays until the last one goes");
    write_file("first", "shared");
    EXPECT(Link("first", "a/second"), 1);
    EXPECT(links_of("first"), 2);
    REFUSED(Link("first", "a/second"), EEXIST);
    REFUSED(Link("missing", "third"), ENOENT);
    REFUSED(Link("a", "third"), EPERM);
    EXPECT(Remove("first"), 1);
    EXPECT_TEXT(contents("a/second"), "shared");
    EXPECT(links_of("a/second"), 1);
}

static void renaming(void)
{
    behaviour("Rename moves a name and replaces a file");
    write_file("old", "old");
    write_file("new", "new");
    int id = EXPECT_ID(Open("old", RO));
    EXPECT(Rename("new", "old"), 1);
    EXPECT_TEXT(contents("old"), "new");
    EXPECT_TEXT(read_to_end(id), "old");
    REFUSED(Rename("new", "other"), ENOENT);
    REFUSED(Rename("old", "a"), EISDIR);
    REFUSED(Rename("a", "old"), ENOTDIR);

    behaviour("Rename moves a directory, but not beneath itself");
    REFUSED(Rename("a", "a/b/c"), EINVAL);
    EXPECT(Rename("a/b", "b"), 1);
    EXPECT_TEXT(listing("b/.."), "a b old");
    EXPECT_TEXT(contents("b/f"), "data");
}

int main(void)
{
    enter_scratch_directory();
    nesting();
    removing();
    protection();
    linking();
    renaming();
    return failures;
}
