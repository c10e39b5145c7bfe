/* rm: removes files. -r removes directories with all they hold, and -f accepts a missing name. */
#include "common/common.h"

const char program[] = "rm";
const char synopsis[] = "[-r] [-f] FILE...";

enum { FORCE = 1, RECURSIVE = 2 | 4 };
static int options;

static void remove_path(const char *path);

/* Gives -1 if the directory stays. */
static int remove_tree(const char *directory)
{
    char *names = list_directory(directory);
    /* One that cannot be listed may be empty all the same. If not, ReadDir has the better reason. */
    if (!names)
        return Rmdir(directory) >= 0 ? 0 : ReadDir(directory, NULL, 0);
    FOR_EACH_NAME(name, names) {
        char *path = join_path(directory, name);
        remove_path(path);
        deallocate(path);
    }
    deallocate(names);
    return Rmdir(directory);
}

static void remove_path(const char *path)
{
    if ((options & RECURSIVE && is_directory(path) ? remove_tree(path) : Remove(path)) >= 0)
        return;
    int is_missing = last_errno() == ENOENT || last_errno() == ENOTDIR;
    if (!(options & FORCE && is_missing))
        check(-1, path);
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
