/* halt: stops the machine. */
#include "common/common.h"

const char program[] = "halt";
const char synopsis[] = "";

int main(int argc, char **argv)
{
    if (argc > 1)
        usage();
    Halt();
}
