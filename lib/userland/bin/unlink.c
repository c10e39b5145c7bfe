/* unlink: removes names. A file's data goes with its last name. */
#include "common/common.h"

const char program[] = "unlink";
const char synopsis[] = "FILE...";

int main(int argc, char **argv)
{
    for (argv = operands(argv); *argv; argv++)
        check(Remove(*argv), *argv);
    return finish();
}
