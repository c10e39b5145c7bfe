/* mkdir: makes directories. With -p it makes their parents too, and accepts those that exist. */
#include "common/common.h"

const char program[] = "mkdir";
const char synopsis[] = "[-p] DIRECTORY...";

/* Tries first and looks afterwards, so that two mkdirs can race for the same parent. */
static int ensure_directory(const char *path)
{
    /* The second Mkdir is for its reason, which a failed Stat would have replaced. */
    return Mkdir(path) >= 0 || is_directory(path) || check(Mkdir(path), path);
}

static void make_with_parents(char *path)
{
    for (char *end = path; *end; end++) {
        if (*end != '/' || end == path)
            continue;
        *end = '\0';
        if (!ensure_directory(path))
            return;
        *end = '/';
    }
    ensure_directory(path);
}

int main(int argc, char **argv)
{
    int parents = take_options(&argv, "p");
    if (!*argv)
        usage();
    for (; *argv; argv++) {
        if (parents)
            make_with_parents(*argv);
        else
            check(Mkdir(*argv), *argv);
    }
    return finish();
}
