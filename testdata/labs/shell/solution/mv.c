/* mv FROM TO: renames, or moves into a directory. */
#include "common.h"

#include "files.h"

int main(int argc, char **argv)
{
    if (argc != 3)
        return complain("mv", "usage");
    return Rename(argv[1], target_of(argv[1], argv[2])) < 0 ? complain("mv", argv[1]) : 0;
}
