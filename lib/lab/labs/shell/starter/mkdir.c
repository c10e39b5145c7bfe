/* mkdir PATH...: makes directories. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
