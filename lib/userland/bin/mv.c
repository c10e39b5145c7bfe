/* mv: renames a file or a directory, or moves several into a directory. */
#include "common/common.h"

const char program[] = "mv";
const char synopsis[] = "FROM TO, or FROM... DIRECTORY";

static void move(const char *from, const char *to)
{
    struct info source, target;
    if (!check(get_info(from, &source), from))
        return;
    if (get_info(to, &target) >= 0 && target.number == source.number) {
        complain(to, "source and target are the same file");
    } else if (Rename(from, to) < 0) {
        /* The cause may lie with either name, so give both. */
        char *both = concatenate(from, " to ", to);
        check(-1, both);
        deallocate(both);
    }
}

int main(int argc, char **argv)
{
    for_each_target(operands(argv), move);
    return finish();
}
