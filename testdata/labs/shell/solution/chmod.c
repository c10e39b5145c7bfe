/* chmod DIGIT PATH...: sets protection. */
#include "common.h"

int main(int argc, char **argv)
{
    if (argc < 3 || argv[1][0] < '0' || argv[1][0] > '7' || argv[1][1] != '\0')
        return complain("chmod", "usage");
    int status = 0;
    for (int i = 2; i < argc; i++)
        if (Chmod(argv[i], argv[1][0] - '0') < 0)
            status = complain("chmod", argv[i]);
    return status;
}
