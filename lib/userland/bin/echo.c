/* echo: prints its operands. With -n, no newline follows them. */
#include "common/common.h"

const char program[] = "echo";
const char synopsis[] = "[-n] [WORD...]";

int main(int argc, char **argv)
{
    int newline = argc < 2 || strcmp(argv[1], "-n") != 0;
    for (argv += newline ? 1 : 2; *argv; argv++) {
        put(*argv);
        if (argv[1])
            put_char(' ');
    }
    if (newline)
        put_char('\n');
    return finish();
}
