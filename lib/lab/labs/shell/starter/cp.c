/* cp FROM TO: copies a file. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
