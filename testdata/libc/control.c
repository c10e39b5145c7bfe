/* Jumps, signals and the end of a program. The last function of atexit says "done". */

#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include "check.h"

static jmp_buf place;
static int steps, caught;

static int descend(int depth, int result) {
    int kept = rand();
    if (depth == 0) longjmp(place, result);
    return depth > 0 ? descend(depth - 1, result) + kept : 0;
}

static int jump(int result) {
    switch (setjmp(place)) {
    case 0: return descend(5, result) | -1;
    case 1: return 1;
    case 7: return 7;
    default: return -1;
    }
}

static void catch(int number) {
    caught = number;
    if (number == SIGABRT) longjmp(place, 1);
}

static void last(void) {
    CHECK(steps++ == 2);
    (void)DONE();
}

static void added_late(void) {
    CHECK(steps++ == 1);
}

static void first(void) {
    CHECK(steps++ == 0 && atexit(added_late) == 0);
}

static void jumps(void) {
    for (int i = 0, sum = 0; i < 3; i++) CHECK((sum += jump(0) + jump(7)) == 8 * (i + 1));
}

int main(void) {
    jumps();
    CHECK(signal(SIGINT, catch) == SIG_DFL && raise(SIGINT) == 0 && caught == SIGINT);
    CHECK(signal(SIGINT, SIG_IGN) == catch && raise(SIGINT) == 0 && signal(99, catch) == SIG_ERR && raise(0) != 0);
    signal(SIGABRT, catch);
    if (!setjmp(place)) abort();
    CHECK(caught == SIGABRT);

    for (size_t alignment = 1; alignment <= 4096; alignment *= 2) {
        char *memory = aligned_alloc(alignment, 100);
        CHECK((size_t)memory % alignment == 0);
        free(memset(memory, -1, 100));
    }
    CHECK(!aligned_alloc(24, 1) && !aligned_alloc(64, -1));
    return atexit(last) | atexit(first);
}
