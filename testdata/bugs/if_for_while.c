/*
 * A consumer that is woken does not look again, and another may have taken the item.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>

int items, lock, filled;

void consume(void) {
    LockAcquire(lock);
#ifdef MENDED
    while (items == 0) CondWait(filled, lock);
#else
    if (items == 0) CondWait(filled, lock);
#endif
    assert(items > 0);
    items--;
    LockRelease(lock);
}

int main(void) {
    lock = LockCreate();
    filled = CondCreate();
    int first = ThreadFork(consume), second = ThreadFork(consume);
    for (int i = 0; i < 2; i++) {
        LockAcquire(lock);
        items++;
        CondSignal(filled);
        LockRelease(lock);
    }
    ThreadJoin(first);
    ThreadJoin(second);
}
