/* grep: prints the lines that hold a fixed text. Its status is 0 if any does, 1 if none, 2 for trouble. */
#include "common/common.h"

const char program[] = "grep";
const char synopsis[] = "TEXT [FILE...]";

static const char *wanted;
static int with_names, found;

/* The line so far. It is all that grep keeps on the heap, so Sbrk extends it in place. */
static char *line;
static int length, room;

static void add_to_line(int c)
{
    if (length == room) {
        if (Sbrk(BLOCK_SIZE) == (void *)-1) {
            complain("line too long", "out of memory");
            Exit(2);
        }
        room += BLOCK_SIZE;
    }
    line[length++] = c;
}

static int line_matches(void)
{
    for (int start = 0; start <= length; start++) {
        int i = 0;
        while (wanted[i] && start + i < length && line[start + i] == wanted[i])
            i++;
        if (!wanted[i])
            return 1;
    }
    return 0;
}

static void end_line(const char *name)
{
    if (line_matches()) {
        if (with_names) {
            put_name(name);
            put_char(':');
        }
        put_bytes(line, length);
        put_char('\n');
        found = 1;
    }
    length = 0;
}

static void search(int id, const char *name)
{
    int size;
    if (refuse_own_output(id, name))
        return;
    while ((size = read_block(id, name))) {
        for (int i = 0; i < size; i++) {
            if (block[i] == '\n')
                end_line(name);
            else
                add_to_line(block[i]);
        }
    }
    if (length > 0)
        end_line(name);
}

int main(int argc, char **argv)
{
    argv = operands(argv);
    wanted = *argv++;
    with_names = argv[0] && argv[1];
    line = Sbrk(0);
    for_each_input(argv, search);
    return finish() ? 2 : !found;
}
