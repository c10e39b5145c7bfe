/* Two pieces of work, done in turn or by two threads. With SHARED they use the same table. */
#include <syscall.h>

#define CELLS 256

/* The margins keep each table off the pages of the other, and of the code. */
static struct { unsigned margin[32], cells[CELLS]; } tables[2];

static void stir(unsigned *cells) {
    for (int i = 0; i < ROUNDS; i++) cells[i % CELLS] = cells[i * 7 % CELLS] * 31 + (i ^ cells[i % CELLS] >> 3);
}

static void first(void) {
    stir(tables[0].cells);
}

static void second(void) {
    stir(tables[!SHARED].cells);
}

int main(int argc, char **argv) {
    int other = argc > 1 ? ThreadFork(first) : (first(), -1);
    second();
    if (argc > 1) ThreadJoin(other);
    return 0;
}
