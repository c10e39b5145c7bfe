/* What the shell and the utilities share. Add to it as you like. */
#include <nachos.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Says on descriptor 2 that `program` could not do its work on `name`. Gives the status 1. */
static inline int complain(const char *program, const char *name)
{
    fprintf(stderr, "%s: %s: failed\n", program, name);
    return 1;
}
