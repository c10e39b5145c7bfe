/* rmdir PATH...: removes empty directories. */
#include "common.h"

int main(int argc, char **argv)
{
    int status = 0;
    for (int i = 1; i < argc; i++)
        if (Rmdir(argv[i]) < 0)
            status = complain("rmdir", argv[i]);
    return status;
}
