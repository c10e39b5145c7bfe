/*
 * The flag is set without the lock, so the signal may come between the test and the wait.
 * Fails with: deadlock
 */
#include <nachos.h>

int done, lock, changed;

void work(void) {
#ifdef MENDED
    LockAcquire(lock);
#endif
    done = 1;
    CondSignal(changed);
#ifdef MENDED
    LockRelease(lock);
#endif
}

int main(void) {
    lock = LockCreate();
    changed = CondCreate();
    int worker = ThreadFork(work);
    LockAcquire(lock);
    while (!done) CondWait(changed, lock);
    LockRelease(lock);
    ThreadJoin(worker);
}
