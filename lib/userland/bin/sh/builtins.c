/* The commands that the shell carries out itself. A child could not change its directory, or end it. */
#include "sh.h"

int exiting, exit_status;

static const char manual[] =
    "a ; b      run both at the same time, and wait for both\n"
    "a && b     run b if a succeeds; a || b, if it fails\n"
    "a | b      b reads what a writes\n"
    "< > >> 2>  input from a file; output, added output or errors to one\n"
    "* ?        any text, any character in a file's name\n"
    "$?         the last status\n"
    "' \" \\ #    quotes, escape, comment\n"
    "Built in: cd [DIRECTORY], exit [STATUS], help. For the rest: ls /bin\n";

static int builtin_cd(const struct words *words, int output)
{
    const char *path = words->count > 1 ? words->list[1] : "/";
    if (words->count > 2) {
        complain("usage", "cd [DIRECTORY]");
        return BAD_SYNTAX;
    }
    if (Chdir(path) >= 0)
        return 0;
    char *thing = concatenate("cd: ", path, "");
    check(-1, thing);
    deallocate(thing);
    return 1;
}

/* The shell ends once it has waited for the rest of a `;` list. */
static int builtin_exit(const struct words *words, int output)
{
    exiting = 1;
    exit_status = last_status;
    if (words->count > 2 || (words->count == 2 && !parse_number(words->list[1], &exit_status))) {
        complain("usage", "exit [STATUS]");
        exit_status = BAD_SYNTAX;
    }
    return exit_status;
}

static int builtin_help(const struct words *words, int output)
{
    return !check(write_all(output, manual, sizeof manual - 1), "help");
}

builtin *find_builtin(const char *name)
{
    if (strcmp(name, "cd") == 0)
        return builtin_cd;
    if (strcmp(name, "exit") == 0)
        return builtin_exit;
    if (strcmp(name, "help") == 0)
        return builtin_help;
    return NULL;
}
