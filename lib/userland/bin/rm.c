/* rm: removes files. -r removes directories with all they hold, and -f accepts a missing name. */
#include "common/common.h"

const char program[] = "rm";
const char synopsis[] = "[-r] [-f] FILE...";

enum { FORCE = 1, RECURSIVE = 2 | 4 };
static int options;

static void remove_path(const char *path);

static void remove_contents(const char *directory)
{
    char *names = list_directory(directory);
    if (!names)
        return; /* It may be empty all the same. If not, Rmdir says so. */
    FOR_EACH_NAME(name, names) {
        char *path = join_path(directory, name);
        remove_path(path);
        free(path);
    }
    free(names);
}

static void remove_path(const char *path)
{
    int result;
    if (options & RECURSIVE && is_directory(path)) {
        remove_contents(path);
        result = Rmdir(path);
    } else {
        result = Remove(path);
    }
    if (result < 0 && !(options & FORCE && last_errno() == ENOENT))
        check(result, path);
}

/* Rmdir refuses /, . and .., but by then they would have been emptied. */
static int is_protected(char *path)
{
    const char *name = last_name(path);
    int dots = 0;
    while (name[dots] == '.')
        dots++;
    return *name && dots <= 2 && (!name[dots] || name[dots] == '/');
}

int main(int argc, char **argv)
{
    options = take_options(&argv, "frR");
    if (!*argv && !(options & FORCE))
        usage();
    for (; *argv; argv++) {
        if (is_protected(*argv))
            complain(*argv, "will not remove /, . or ..");
        else
            remove_path(*argv);
    }
    return finish();
}
