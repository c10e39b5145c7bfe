/* chmod DIGIT PATH...: sets protection. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
