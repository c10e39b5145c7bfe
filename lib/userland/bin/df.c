/* df: prints how many bytes of the disk are used and free. */
#include "common/common.h"

const char program[] = "df";
const char synopsis[] = "";

static void print(const char *label, int bytes)
{
    put(label);
    put_number(bytes);
    put_char('\n');
}

int main(int argc, char **argv)
{
    int space[2];
    if (argc > 1)
        usage();
    DiskSpace(space);
    print("total ", space[0]);
    print("used ", space[0] - space[1]);
    print("free ", space[1]);
    return finish();
}
