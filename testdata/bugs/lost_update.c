/*
 * Two threads add to one counter, each with a read and a write.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>

int count, lock;

void add(void) {
    for (int round = 0; round < 3; round++) {
#ifdef MENDED
        LockAcquire(lock);
        count++;
        LockRelease(lock);
#else
        count++;
#endif
    }
}

int main(void) {
    lock = LockCreate();
    int first = ThreadFork(add), second = ThreadFork(add);
    ThreadJoin(first);
    ThreadJoin(second);
    assert(count == 6);
}
