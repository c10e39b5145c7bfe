/* cat [FILE...]: copies the files, or the input, to the output. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
