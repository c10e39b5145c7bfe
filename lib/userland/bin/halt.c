/* halt: stops the machine. */
#include "common/common.h"

const char program[] = "halt";
const char synopsis[] = "";

int main(int argc, char **argv)
{
    /* Not usage(), which would bring in ten times as much code as the rest. */
    static const char complaint[] = "halt: usage: halt\n";
    if (argc == 1)
        Halt();
    Write(complaint, sizeof complaint - 1, ConsoleError);
    return 2;
}
