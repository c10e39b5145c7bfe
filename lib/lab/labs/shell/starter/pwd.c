/* pwd: prints the working directory. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
