/* The largest file, and a full disk. This test has a 128 KiB disk to itself. */
#include "common/check.h"

static char bytes[131072];
static int free_at_start;

static void one_large_write(void)
{
    behaviour("One Write of 100,000 bytes");
    fill_with_pattern(bytes, 100000);
    EXPECT(Create("big", 6), 1);
    int id = EXPECT_ID(Open("big", RW));
    EXPECT(Write(bytes, 100000, id), 100000);
    memset(bytes, 0, sizeof bytes);
    EXPECT(Seek(0, id), 0);
    EXPECT(Read(bytes, 131072, id), 100000);
    EXPECT(has_pattern(bytes, 100000), 1);
    Close(id);
    EXPECT(Remove("big"), 1);
}

static void largest_file(void)
{
    behaviour("One file can fill the disk: Write takes what fits, and gives -1 if nothing does");
    memset(bytes, 'x', sizeof bytes);
    EXPECT(Create("largest", 6), 1);
    int id = EXPECT_ID(Open("largest", RW));
    int written = EXPECT_BETWEEN(Write(bytes, 131072, id), 123000, 131071);
    REFUSED(Write(bytes, 1, id), ENOSPC);
    EXPECT(size_of("largest"), written);

    behaviour("On a full disk nothing new is made, but old bytes can be overwritten");
    EXPECT(free_bytes(), 0);
    REFUSED(Create("more", 6), ENOSPC);
    REFUSED(Mkdir("more"), ENOSPC);
    REFUSED(Truncate(id, written + 1000), ENOSPC);
    EXPECT(Seek(5000, id), 5000);
    EXPECT(Write(bytes, 5000, id), 5000);
    Close(id);

    behaviour("Remove needs no space, and gives all of it back");
    EXPECT(Remove("largest"), 1);
    EXPECT(free_bytes(), free_at_start);
}

static void no_stale_data(void)
{
    behaviour("A gap reads as zeros, though every sector has held old data");
    EXPECT(Create("gap", 6), 1);
    int id = EXPECT_ID(Open("gap", RW));
    EXPECT(Seek(50000, id), 50000);
    EXPECT(Write("!", 1, id), 1);
    EXPECT(Seek(0, id), 0);
    EXPECT(Read(bytes, 131072, id), 50001);
    EXPECT(count_bytes(bytes, 50001, 0), 50000);

    behaviour("A gap that does not fit changes nothing");
    EXPECT(Seek(200000, id), 200000);
    REFUSED(Write("!", 1, id), ENOSPC);
    EXPECT(size_of("gap"), 50001);
    Close(id);
    EXPECT(Remove("gap"), 1);
    EXPECT(free_bytes(), free_at_start);
}

int main(int argc, char **argv)
{
    int space[2];
    if (has_role(argv, "child"))
        return 5;

    behaviour("Starting a program needs no space");
    Create("filler", 6);
    int filler = Open("filler", RW);
    Write(bytes, sizeof bytes, filler);
    Close(filler);
    REFUSED(Mkdir("more"), ENOSPC);
    EXPECT(run(SELF " child"), 5);
    EXPECT(Remove("filler"), 1);

    behaviour("DiskSpace gives total and free bytes; the test removes itself to empty the disk");
    EXPECT(Remove(SELF), 1);
    EXPECT_TEXT(listing("/"), "");
    EXPECT(DiskSpace(space), 1);
    EXPECT_BETWEEN(space[0], 123000, 131072);
    free_at_start = EXPECT_BETWEEN(space[1], 123000, space[0]);

    one_large_write();
    largest_file();
    no_stale_data();
    return failures;
}
