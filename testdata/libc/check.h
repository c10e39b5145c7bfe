/* Each test of the C library is a program that prints the checks that fail, and then "done". */

#include <stdio.h>
#include <string.h>

#define CHECK(condition) ((condition) ? 0 : printf("line %d: %s\n", __LINE__, #condition))
#define SAME(a, b) CHECK(strcmp(a, b) == 0)
#define DONE() (puts("done") < 0)
