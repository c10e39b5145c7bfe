/* pwd: prints the working directory. */
#include "common/common.h"

const char program[] = "pwd";
const char synopsis[] = "";

int main(int argc, char **argv)
{
    static char path[4097];
    if (argc > 1)
        usage();
    if (check(Getcwd(path, sizeof path), ".")) {
        put_name(path);
        put_char('\n');
    }
    return finish();
}
