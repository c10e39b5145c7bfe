/* rm FILE...: removes files. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
