/* mv FROM TO: renames, or moves into a directory. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
