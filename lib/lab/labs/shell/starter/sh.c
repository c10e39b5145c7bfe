/* sh: reads lines, and runs them. */
#include "common.h"

enum { LINE_SIZE = 256 };

/* A byte at a time, since what follows the line may be meant for a program. Gives 0 at the end of the input. */
static int read_line(char *line)
{
    int length = 0, got;
    char letter;
    while ((got = Read(&letter, 1, 0)) == 1 && letter != '\n')
        if (length < LINE_SIZE - 1)
            line[length++] = letter;
    line[length] = '\0';
    return got == 1 || length > 0;
}

int main(void)
{
    char line[LINE_SIZE];
    while (Write("$ ", 2, 1), read_line(line)) {
        /* TODO: run the line. */
    }
    return 0;
}
