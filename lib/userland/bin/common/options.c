/* Command lines: options first, then operands. `--` ends the options. */
#include "common.h"

void usage(void)
{
    begin_complaint("usage");
    put(program);
    if (*synopsis)
        put_char(' ');
    end_complaint(synopsis);
    Exit(2);
}

/*
 * Moves *argv past the program's name and its options, to the first operand.
 * Gives the options found: bit 0 for the first of `letters`, bit 1 for the second, and so on.
 */
int take_options(char ***argv, const char *letters)
{
    int found = 0;
    const char *word;
    while ((word = *++*argv) && word[0] == '-' && word[1]) {
        if (word[1] == '-' && !word[2]) {
            ++*argv;
            break;
        }
        while (*++word) {
            int i = 0;
            while (letters[i] != *word)
                if (!letters[i++])
                    usage();
            found |= 1 << i;
        }
    }
    return found;
}

/* For a program that has no options: gives the first operand, in less code than take_options(). */
char **without_options(char **argv)
{
    const char *word = *++argv;
    if (!word || word[0] != '-' || !word[1])
        return argv;
    if (word[1] != '-' || word[2])
        usage();
    return argv + 1;
}

/* The same for one that needs an operand. */
char **operands(char **argv)
{
    argv = without_options(argv);
    if (!*argv)
        usage();
    return argv;
}
