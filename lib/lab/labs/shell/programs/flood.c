/* flood N: writes N bytes, and stops early if nobody reads them. */
#include <nachos.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    char block[500];
    memset(block, 'x', sizeof block);
    for (int left = argc > 1 ? atoi(argv[1]) : 0; left > 0; left -= sizeof block)
        if (Write(block, left < sizeof block ? left : sizeof block, 1) < 0)
            return 1;
    return 0;
}
