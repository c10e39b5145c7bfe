/* wc: counts lines, words and bytes. */
#include "common/common.h"

const char program[] = "wc";
const char synopsis[] = "[-l] [-w] [-c] [FILE...]";

enum { LINES, WORDS, BYTES, KINDS };

static int shown; /* bit n is set if count n is to be printed */
static int with_names;
static int totals[KINDS];

static void print(const int *counts, const char *name)
{
    const char *gap = "";
    for (int kind = 0; kind < KINDS; kind++) {
        if (shown & 1 << kind) {
            put(gap);
            put_number(counts[kind]);
            gap = " ";
        }
    }
    if (with_names) {
        put(gap);
        put_name(name);
    }
    put_char('\n');
}

static void count(int id, const char *name)
{
    int counts[KINDS] = {0, 0, 0};
    int size, in_word = 0;
    while ((size = read_block(id, name))) {
        counts[BYTES] += size;
        for (int i = 0; i < size; i++) {
            int c = block[i], is_blank = c == ' ' || (c >= '\t' && c <= '\r');
            counts[LINES] += c == '\n';
            counts[WORDS] += !is_blank && !in_word;
            in_word = !is_blank;
        }
    }
    print(counts, name);
    for (int kind = 0; kind < KINDS; kind++)
        totals[kind] += counts[kind];
}

int main(int argc, char **argv)
{
    shown = take_options(&argv, "lwc");
    if (!shown)
        shown = ~0;
    with_names = *argv != NULL;
    for_each_input(argv, count);
    if (argv[0] && argv[1])
        print(totals, "total");
    return finish();
}
