/* slow STATUS [WORD]: sleeps a while, prints the word on a line, and ends with the status. */
#include <nachos.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    Sleep(1000000);
    if (argc > 2)
        puts(argv[2]);
    return argc > 1 ? atoi(argv[1]) : 0;
}
