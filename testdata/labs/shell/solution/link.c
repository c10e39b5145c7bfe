/* link FROM TO: gives a file another name. */
#include "common.h"

int main(int argc, char **argv)
{
    return argc == 3 && Link(argv[1], argv[2]) >= 0 ? 0 : complain("link", argc > 1 ? argv[1] : "usage");
}
