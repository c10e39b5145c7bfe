/* rally MINE OTHER: three times, waits for the file MINE, prints that name, and renames the file to OTHER. */
#include <stdio.h>
#include <syscall.h>

int main(int argc, char **argv)
{
    int info[STAT_WORDS];
    for (int round = 0; round < 3; round++) {
        while (Stat(argv[1], info) < 0)
            ThreadYield();
        puts(argv[1]);
        Rename(argv[1], argv[2]);
    }
    return 0;
}
