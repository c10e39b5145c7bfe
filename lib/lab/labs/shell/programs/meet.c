/* meet MINE THEIRS: makes one file and waits for the other, so two of these end only if they run together. */
#include <nachos.h>
#include <string.h>

int main(int argc, char **argv)
{
    int info[STAT_WORDS];
    if (argc != 3)
        return 2;
    Create(argv[1], 6);
    for (int tries = 0; tries < 200 && Stat(argv[2], info) < 0; tries++)
        Sleep(50000);
    char *line = Stat(argv[2], info) < 0 ? "alone\n" : "met\n";
    Write(line, strlen(line), 1); /* one Write, so that two lines cannot mix */
    return 0;
}
