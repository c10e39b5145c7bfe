/*
 * The first thread counts on a worker having started while it was busy.
 * Fails with: fault
 */
#include <nachos.h>

int table[4] = {1, 2, 3, 4};
int *volatile ready = (int *) -16;

void prepare(void) { ready = table; }

int main(void) {
    int worker = ThreadFork(prepare);
    for (volatile int busy = 0; busy < 300; busy++) continue;
#ifdef MENDED
    ThreadJoin(worker);
#endif
    int first = ready[0];
#ifndef MENDED
    ThreadJoin(worker);
#endif
    return first - 1;
}
