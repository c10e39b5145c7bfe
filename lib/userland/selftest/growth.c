/* A directory that grows. This test has a 128 KiB disk to itself. */
#include "common/check.h"

enum { FILES = 700, NAME_SIZE = sizeof "file0000" };

static char names[FILES * NAME_SIZE];

static const char *name_of(int number)
{
    static char name[NAME_SIZE];
    sprintf(name, "file%04d", number);
    return name;
}

/* Out of order, so that ReadDir has something to sort. 11 and FILES share no factor. */
static int create_files(void)
{
    int made = 0;
    for (int i = 0; i < FILES; i++)
        made += Create(name_of(i * 11 % FILES), 6) == 1;
    return made;
}

static int names_in_order(void)
{
    int count = 0;
    while (count < FILES && strcmp(names + count * NAME_SIZE, name_of(count)) == 0)
        count++;
    return count;
}

static int remove_files(void)
{
    int removed = 0;
    for (int i = 0; i < FILES; i++)
        removed += Remove(name_of(i)) == 1;
    return removed;
}

int main(void)
{
    behaviour("700 files with 8-byte names fit in one directory; the test removes itself to make room");
    EXPECT(Remove(SELF), 1);
    int free_at_start = free_bytes();
    EXPECT(Mkdir("/many"), 1);
    EXPECT(Chdir("/many"), 1);
    EXPECT(create_files(), FILES);
    EXPECT(ReadDir(".", names, sizeof names), FILES * NAME_SIZE);
    EXPECT(names_in_order(), FILES);
    EXPECT(Close(Open("file0699", RO)), 1);
    REFUSED(Create("file0350", 6), EEXIST);

    behaviour("Removing them gives all the space back");
    EXPECT(remove_files(), FILES);
    EXPECT(Rmdir("/many"), 1);
    EXPECT(free_bytes(), free_at_start);
    return failures;
}
