/* Halt, while other processes are busy with files. The disk is checked afterwards. */
#include "common/check.h"

static void keep_writing(void)
{
    int id = Open("busy", RW);
    for (;;) {
        Write(repeated('x', 3000), 3000, id);
        Truncate(id, 0);
        Seek(0, id);
    }
}

int main(int argc, char **argv)
{
    if (has_role(argv, "write"))
        keep_writing();

    behaviour("Halt stops the machine, with a writer running and a removed file open");
    EXPECT(Create("busy", 6), 1);
    EXPECT_ID(Exec(SELF " write"));
    write_file("removed", repeated('x', 1000));
    EXPECT_ID(Open("removed", RO));
    EXPECT(Remove("removed"), 1);
    Halt();
}
