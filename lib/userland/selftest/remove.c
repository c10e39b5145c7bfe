/* Removing files, also while they are open or running. */
#include "common/check.h"

static void while_open(void)
{
    int free_at_start = free_bytes();
    behaviour("A removed file is still read and written, while a new file takes its name");
    write_file("f", "old");
    int writer = EXPECT_ID(Open("f", APPEND)), reader = EXPECT_ID(Open("f", RO));
    EXPECT(Remove("f"), 1);
    REFUSED(Open("f", RO), ENOENT);
    EXPECT(Create("f", 6), 1);
    EXPECT(Write(" and kept", 9, writer), 9);
    EXPECT_TEXT(read_to_end(reader), "old and kept");
    EXPECT(size_of("f"), 0);
    EXPECT(Remove("f"), 1);

    behaviour("The last Close frees every sector, the header too");
    EXPECT(Write(repeated('x', 6000), 6000, writer), 6000);
    EXPECT(Close(writer), 1);
    EXPECT_AT_LEAST(free_at_start - free_bytes(), 6000);
    EXPECT(Close(reader), 1);
    EXPECT(free_at_start - free_bytes(), 0);

    behaviour("A process that ends, in any way, lets go of its removed files");
    EXPECT(run(SELF " hold"), 0);
    EXPECT(run(SELF " hold and-crash"), 139);
    EXPECT(free_at_start - free_bytes(), 0);
}

static void while_running(void)
{
    int pipe[2];
    char *argv[] = {"./copy"};
    behaviour("Emptying and removing the file of a running program does not affect it");
    EXPECT(run("cp /bin/wc copy"), 0);
    Pipe(pipe);
    write_file("out", "");
    int ids[] = {pipe[0], Open("out", RW), ConsoleError};
    int child = EXPECT_ID(Spawn(1, argv, ids));
    EXPECT(Truncate(Open("copy", RW), 0), 1);
    EXPECT(Remove("copy"), 1);
    EXPECT(Write("one two\n", 8, pipe[1]), 8);
    EXPECT(Close(pipe[1]), 1);
    EXPECT(Join(child), 0);
    EXPECT_TEXT(contents("out"), "1 2 8\n");
}

static int hold_removed_file(int crash)
{
    write_file("held", repeated('x', 2000));
    if (Open("held", RO) < 0 || Remove("held") < 0)
        return 1;
    return crash ? *(volatile int *)-4 : 0;
}

int main(int argc, char **argv)
{
    if (has_role(argv, "hold"))
        return hold_removed_file(argc > 2);
    enter_scratch_directory();

    behaviour("Remove takes the name of a file");
    EXPECT(Create("anchor", 6), 1);
    EXPECT(Create("f", 0), 1);
    EXPECT(Remove("f"), 1);
    REFUSED(Remove("f"), ENOENT);
    REFUSED(Remove("/work"), EISDIR);
    while_open();
    while_running();
    return failures;
}
