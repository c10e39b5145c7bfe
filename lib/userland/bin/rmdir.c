/* rmdir: removes empty directories. */
#include "common/common.h"

const char program[] = "rmdir";
const char synopsis[] = "DIRECTORY...";

int main(int argc, char **argv)
{
    for (argv = operands(argv); *argv; argv++)
        check(Rmdir(*argv), *argv);
    return finish();
}
