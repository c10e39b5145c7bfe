/* pwd: prints the working directory. */
#include "common.h"

int main(int argc, char **argv)
{
    char path[1024];
    if (Getcwd(path, sizeof path) < 0)
        return complain("pwd", ".");
    puts(path);
    return 0;
}
