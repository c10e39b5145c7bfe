/*
 * Producers and consumers share a condition, so a signal may wake the wrong kind.
 * Fails with: deadlock
 */
#include <nachos.h>

int items, lock, changed;

void change(int step) {
    LockAcquire(lock);
    while (items + step < 0 || items + step > 1) CondWait(changed, lock);
    items += step;
#ifdef MENDED
    CondBroadcast(changed);
#else
    CondSignal(changed);
#endif
    LockRelease(lock);
}

int main(void) {
    lock = LockCreate();
    changed = CondCreate();
    int first = ThreadStart(change, -1), second = ThreadStart(change, -1);
    change(1);
    change(1);
    ThreadJoin(first);
    ThreadJoin(second);
}
