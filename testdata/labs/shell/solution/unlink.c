/* unlink FILE: removes one name. */
#include "common.h"

int main(int argc, char **argv)
{
    return argc == 2 && Remove(argv[1]) >= 0 ? 0 : complain("unlink", argc > 1 ? argv[1] : "usage");
}
