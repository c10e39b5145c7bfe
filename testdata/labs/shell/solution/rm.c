/* rm FILE...: removes files. */
#include "common.h"

int main(int argc, char **argv)
{
    int status = 0;
    for (int i = 1; i < argc; i++)
        if (Remove(argv[i]) < 0)
            status = complain("rm", argv[i]);
    return status;
}
