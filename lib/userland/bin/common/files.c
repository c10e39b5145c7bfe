/* Paths and directories. */
#include "common.h"

int is_directory(const char *path)
{
    struct info info;
    return get_info(path, &info) >= 0 && info.kind == KIND_DIRECTORY;
}

/*
 * Gives a directory's sorted names, each with a NUL, and an empty name after the last.
 * The caller frees them. Gives NULL if ReadDir fails.
 */
char *list_directory(const char *path)
{
    /* Another process may add names between two calls, so ask until they fit. */
    for (int room = 256;;) {
        char *names = allocate(room + 1);
        int needed = ReadDir(path, names, room);
        if (needed >= 0 && needed <= room) {
            names[needed] = '\0';
            return names;
        }
        deallocate(names);
        if (needed < 0)
            return NULL;
        room = needed;
    }
}

/* The caller frees the result. */
char *join_path(const char *directory, const char *name)
{
    return concatenate(directory, directory[strlen(directory) - 1] == '/' ? "" : "/", name);
}

/* Gives the last name in a path, with any slashes that follow it. */
char *last_name(char *path)
{
    char *name = path;
    for (; *path; path++)
        if (path[0] == '/' && path[1] != '/' && path[1])
            name = path + 1;
    return name;
}

/* Carries out the operands of cp, mv and link: `FROM TO`, or `FROM... DIRECTORY`. */
void for_each_target(char **argv, void (*act)(const char *from, const char *to))
{
    char **last = argv;
    if (!argv[0] || !argv[1])
        usage();
    while (last[1])
        last++;
    if (is_directory(*last)) {
        for (; argv < last; argv++) {
            const char *name = last_name(*argv);
            /* `cp -r .. d` must not write to d/.., which is outside d. */
            if (name[0] == '.' && name[1] == '.' && (!name[2] || name[2] == '/'))
                name++;
            char *to = join_path(*last, name);
            act(*argv, to);
            deallocate(to);
        }
    } else if (argv + 1 == last) {
        act(*argv, *last);
    } else {
        complain(*last, "not a directory");
    }
}
