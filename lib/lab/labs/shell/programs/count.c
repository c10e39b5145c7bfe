/* count: prints how many bytes its input has. */
#include <nachos.h>
#include <stdio.h>

int main(void)
{
    char block[500];
    int total = 0;
    for (int size; (size = Read(block, sizeof block, 0)) > 0;)
        total += size;
    Write(block, sprintf(block, "%d\n", total), 1);
    return 0;
}
