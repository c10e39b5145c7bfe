/* The heap, the stack and paging. This test runs in eight frames, 1 KiB in all. */
#include "common/check.h"

enum { PAGE = 128 };

/* Touches far more pages than there are frames, which sends all others to swap. */
static void swap_everything_out(void)
{
    static volatile char ballast[200 * PAGE];
    for (int i = 0; i < (int)sizeof ballast; i += PAGE)
        ballast[i]++;
}

/* Gives an address that lies `before` bytes below the start of a page. */
static char *across_pages(int before)
{
    static char pages[8 * PAGE];
    return pages + (-(int)pages & (PAGE - 1)) + PAGE - before;
}

static int use_stack(int kibibytes)
{
    volatile char frame[1000];
    frame[0] = 1;
    return kibibytes > 1 ? use_stack(kibibytes - 1) + frame[0] : 1;
}

static void heap(void)
{
    behaviour("Sbrk grows the heap with zeros, and gives its old end");
    char *start = Sbrk(0);
    EXPECT((char *)Sbrk(20000) - start, 0);
    EXPECT((char *)Sbrk(0) - start, 20000);
    EXPECT(count_bytes(start, 20000, 0), 20000);
    REFUSED((int)Sbrk(-1), EINVAL);
    REFUSED((int)Sbrk(16 << 20), ENOMEM);
    REFUSED((int)Sbrk(0x7fffffff), ENOMEM);
    EXPECT((char *)Sbrk(0) - start, 20000);

    behaviour("Pages come back from swap as they were");
    fill_with_pattern(start, 20000);
    swap_everything_out();
    EXPECT(has_pattern(start, 20000), 1);

    behaviour("The stack holds 64 KiB, and overrunning it is a fault");
    EXPECT(use_stack(58), 58);
    EXPECT(run(SELF " overrun"), 139);
}

static void swapped_arguments(void)
{
    behaviour("A file's name may lie across two pages that are swapped out");
    char *name = strcpy(across_pages(5), "split-name");
    swap_everything_out();
    EXPECT(Create(name, 6), 1);
    EXPECT_TEXT(listing("."), "split-name");
    swap_everything_out();
    int id = EXPECT_ID(Open(name, RW));

    behaviour("So may the buffers of Write and Read");
    char *buffer = across_pages(1);
    fill_with_pattern(buffer, 500);
    swap_everything_out();
    EXPECT(Write(buffer, 500, id), 500);
    memset(buffer, 0, 500);
    EXPECT(Seek(0, id), 0);
    swap_everything_out();
    EXPECT(Read(buffer, 500, id), 500);
    swap_everything_out();
    EXPECT(has_pattern(buffer, 500), 1);
}

int main(int argc, char **argv)
{
    if (has_role(argv, "overrun"))
        return use_stack(70);
    enter_scratch_directory();
    heap();
    swapped_arguments();
    return failures;
}
