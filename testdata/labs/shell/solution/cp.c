/* cp FROM TO: copies a file. */
#include "common.h"

#include "files.h"

int main(int argc, char **argv)
{
    int source[STAT_WORDS], target[STAT_WORDS];
    if (argc != 3)
        return complain("cp", "usage");
    int from = Open(argv[1], RO);
    if (from < 0 || FStat(from, source) < 0)
        return complain("cp", argv[1]);
    char *path = target_of(argv[1], argv[2]);
    int is_new = Create(path, 6) >= 0, to = Open(path, APPEND);
    if (to < 0 || FStat(to, target) < 0 || target[STAT_NUMBER] == source[STAT_NUMBER])
        return complain("cp", path);
    Truncate(to, 0);
    if (is_new)
        Chmod(path, source[STAT_PROTECTION]);
    return pour(from, to) ? 0 : complain("cp", path);
}
