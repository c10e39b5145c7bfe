/* Reading files a block at a time. */
#include "common.h"

char block[BLOCK_SIZE];

/* Opens each operand in turn. `-`, or no operand at all, means descriptor 0. */
void for_each_input(char **argv, void (*act)(int id, const char *name))
{
    if (!*argv)
        act(ConsoleInput, "-");
    for (const char *name; (name = *argv); argv++) {
        int id;
        if (name[0] == '-' && !name[1]) {
            act(ConsoleInput, name);
        } else if (check(id = Open(name, RO), name)) {
            act(id, name);
            Close(id);
        }
    }
}

/* Fills `block` and gives its size: 0 at the end, and after a complaint. */
int read_block(int id, const char *name)
{
    flush(); /* Read may wait for someone who is waiting to see our output. */
    int size = Read(block, BLOCK_SIZE, id);
    return check(size, name) ? size : 0;
}

/* `cat f >> f` would read what it wrote until the disk was full. Gives whether it complained. */
int refuse_own_output(int id, const char *name)
{
    struct info input, output;
    get_open_info(id, &input);
    get_open_info(ConsoleOutput, &output);
    if (input.kind != KIND_FILE || output.kind != KIND_FILE || input.number != output.number)
        return 0;
    complain(name, "input and output are the same file");
    return 1;
}
