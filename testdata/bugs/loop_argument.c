/*
 * Each thread is given the address of the loop counter, and may read it after it has moved on.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>

int seen[4];

void note(volatile int *number) { seen[*number] = 1; }

int main(void) {
    volatile int numbers[3];
    int threads[3];
    for (volatile int i = 0; i < 3; i++) {
        numbers[i] = i;
#ifdef MENDED
        threads[i] = ThreadStart(note, &numbers[i]);
#else
        threads[i] = ThreadStart(note, &i);
#endif
        ThreadYield();
    }
    for (int i = 0; i < 3; i++) ThreadJoin(threads[i]);
    assert(seen[0] && seen[1] && seen[2]);
}
