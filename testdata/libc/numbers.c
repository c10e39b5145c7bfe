#include <limits.h>
#include <stdlib.h>
#include "check.h"

static int compare(const void *a, const void *b) {
    return *(const short *)a - *(const short *)b;
}

static void sorting(void) {
    short items[50];
    for (int count = 0; count <= 50; count++) {
        int sum = 0;
        for (int i = 0; i < count; i++) sum += items[i] = rand() % 40 * 2;
        qsort(items, count, sizeof *items, compare);
        for (int i = 0; i < count; i++) {
            short odd = items[i] + 1, *found = bsearch(&items[i], items, count, sizeof *items, compare);
            CHECK(found && *found == items[i] && !bsearch(&odd, items, count, sizeof *items, compare));
            CHECK(i == 0 || items[i - 1] <= items[i]);
            sum -= items[i];
        }
        CHECK(sum == 0);
    }
}

int main(void) {
    char *end;
    CHECK(atoi(" \t-12x") == -12 && atoi("+7") == 7 && atoi("x") == 0 && atol("-2147483648") == INT_MIN);
    CHECK(strtol("0x1F", NULL, 0) == 31 && strtol("017", NULL, 0) == 15 && strtol("-z", NULL, 36) == -35);
    CHECK(strtol("0xg", &end, 16) == 0 && strcmp(end, "xg") == 0);
    CHECK(strtol(" -", &end, 10) == 0 && strcmp(end, " -") == 0);
    CHECK(strtol("99999999999999999999!", &end, 10) == LONG_MAX && *end == '!');
    CHECK(strtol("-99999999999999999999", NULL, 10) == LONG_MIN && strtol("-2147483648", NULL, 10) == INT_MIN);
    CHECK(strtoul("4294967295", NULL, 10) == UINT_MAX && strtoul("-1", NULL, 10) == ULONG_MAX);
    CHECK(abs(-3) == 3 && labs(3) == 3);

    srand(5);
    int first = rand();
    CHECK(first != rand());
    srand(5);
    CHECK(first == rand());
    sorting();
    return DONE();
}
