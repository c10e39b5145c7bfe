/* noise N: writes N bytes of every value. noise: reads such bytes, and says how many were right. */
#include <stdio.h>
#include <stdlib.h>
#include <syscall.h>

static unsigned char bytes[131072];

int main(int argc, char **argv)
{
    int total = 0, size, intact = 0;
    if (argc > 1) {
        for (size = atoi(argv[1]); total < size; total++)
            bytes[total] = total % 257;
        return Write(bytes, size, ConsoleOutput) != size;
    }
    while ((size = Read(bytes, 1000, ConsoleInput)) > 0)
        for (int i = 0; i < size; i++)
            intact += bytes[i] == (total++ % 257 & 255);
    printf("%d of %d bytes intact\n", intact, total);
    return 0;
}
