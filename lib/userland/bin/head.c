/* head: prints the first lines of each file: ten, or as many as -n says. */
#include "common/common.h"

const char program[] = "head";
const char synopsis[] = "[-n N] [FILE...]";

static int wanted = 10;
static int with_headings;

static void print_start(int id, const char *name)
{
    static const char *gap = "";
    int size, lines = 0;
    if (refuse_own_output(id, name))
        return;
    if (with_headings) {
        put(gap);
        put("==> ");
        put_name(name);
        put(" <==\n");
        gap = "\n";
    }
    while (lines < wanted && (size = read_block(id, name))) {
        int end = 0;
        while (lines < wanted && end < size)
            lines += block[end++] == '\n';
        write_output(block, end);
    }
}

int main(int argc, char **argv)
{
    const char *option = argv[1];
    if (option && option[0] == '-' && option[1] && option[1] != '-') {
        /* -n 3, -n3 or -3 */
        const char *count = option[1] == 'n' ? option + 2 : option + 1;
        argv++;
        if (!*count)
            count = *++argv;
        if (!count || !parse_number(count, &wanted) || wanted < 0)
            usage();
    }
    argv = without_options(argv);
    with_headings = argv[0] && argv[1];
    for_each_input(argv, print_start);
    return finish();
}
