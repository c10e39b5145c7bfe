/* link FROM TO: gives a file another name. */
#include "common.h"

int main(int argc, char **argv)
{
    /* TODO */
    return 0;
}
