/* ls [PATH]: prints the names in a directory. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
