/* unlink FILE: removes one name. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
