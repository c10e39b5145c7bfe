/* mkdir PATH...: makes directories. */
#include "common.h"

int main(int argc, char **argv)
{
    int status = 0;
    for (int i = 1; i < argc; i++)
        if (Mkdir(argv[i]) < 0)
            status = complain("mkdir", argv[i]);
    return status;
}
