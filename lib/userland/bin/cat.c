/* cat: copies files, or descriptor 0, to descriptor 1. */
#include "common/common.h"

const char program[] = "cat";
const char synopsis[] = "[FILE...]";

static void print(int id, const char *name)
{
    int size;
    if (refuse_own_output(id, name))
        return;
    while ((size = read_block(id, name)))
        write_output(block, size);
}

int main(int argc, char **argv)
{
    for_each_input(without_options(argv), print);
    return finish();
}
