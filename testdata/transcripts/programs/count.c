/* count N: prints the numbers from 1 to N, one a line. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    static char text[1024];
    int length = 0, last = atoi(argv[1]);
    for (int i = 1; i <= last; i++) {
        length += sprintf(text + length, "%d\n", i);
        if (length > 1000 || i == last) {
            printf("%s", text);
            length = 0;
        }
    }
    return 0;
}
