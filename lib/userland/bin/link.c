/* link: gives a file another name. */
#include "common/common.h"

const char program[] = "link";
const char synopsis[] = "FILE NAME, or FILE... DIRECTORY";

static void add_name(const char *from, const char *to)
{
    struct info info;
    if (!check(get_info(from, &info), from))
        return;
    if (info.kind == KIND_DIRECTORY)
        complain(from, "is a directory");
    else
        check(Link(from, to), to);
}

int main(int argc, char **argv)
{
    for_each_target(operands(argv), add_name);
    return finish();
}
