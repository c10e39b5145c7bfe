/* What the linker takes in place of print_floating.c and read_floating.c, for a program that cannot need them.

   A number can reach printf only as a double among the arguments that stand for a `...`, and scanf can store one only
   through a pointer there. The compiler notes each such call, by defining __prints_floating or __scans_floating. So the
   choice does not depend on the formats, which may be made while the program runs. */

#include "input.h"
#include "output.h"

int __print_no_floating(struct output *out, struct style *style, int letter, va_list *arguments) {
    (void)out, (void)style, (void)letter, (void)arguments;
    return 0;
}

int __scan_no_floating(struct input *in, int letter, void *target, int is_double) {
    (void)in, (void)letter, (void)target, (void)is_double;
    return 0;
}
