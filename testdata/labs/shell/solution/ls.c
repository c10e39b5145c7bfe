/* ls [PATH]: prints the names in a directory. */
#include "common.h"

int main(int argc, char **argv)
{
    char *path = argc > 1 ? argv[1] : ".";
    int size = ReadDir(path, NULL, 0);
    if (size < 0)
        return complain("ls", path);
    char *names = malloc(size + 1);
    ReadDir(path, names, size);
    for (int at = 0; at < size; at += strlen(names + at) + 1)
        puts(names + at);
    return 0;
}
