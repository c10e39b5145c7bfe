/* chmod: sets protection to a digit (r=4, w=2, x=1), or changes it as in +x, -w or =rw. */
#include "common/common.h"

const char program[] = "chmod";
const char synopsis[] = "0-7|+rwx|-rwx|=rwx FILE...";

/* The new protection is the old one without `cleared`, and with `set`. */
static int cleared = 7, set;

static int is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static void parse_digit(const char *mode)
{
    if (mode[0] > '7' || mode[1]) {
        complain(mode, "give one digit (r=4, w=2, x=1), as in chmod 7; there are no owners or groups");
        Exit(2);
    }
    set = mode[0] - '0';
}

static void parse_letters(const char *mode)
{
    if (*mode == 'u' || *mode == 'a') /* the only user is all users */
        mode++;
    int sign = *mode, bits = 0;
    if (sign != '+' && sign != '-' && sign != '=')
        usage();
    while (*++mode) {
        int bit = *mode == 'r' ? CAN_READ : *mode == 'w' ? CAN_WRITE : *mode == 'x' ? CAN_RUN : 0;
        if (!bit)
            usage();
        bits |= bit;
    }
    if (sign != '=')
        cleared = bits;
    if (sign != '-')
        set = bits;
}

int main(int argc, char **argv)
{
    struct info info;
    /* Not take_options(), to which the mode -w would be an option. */
    if (argc > 1 && strcmp(argv[1], "--") == 0) {
        argv++;
        argc--;
    }
    if (argc < 3)
        usage();
    if (is_digit(argv[1][0]))
        parse_digit(argv[1]);
    else
        parse_letters(argv[1]);
    for (argv += 2; *argv; argv++)
        if (check(get_info(*argv, &info), *argv))
            check(Chmod(*argv, (info.protection & ~cleared) | set), *argv);
    return finish();
}
