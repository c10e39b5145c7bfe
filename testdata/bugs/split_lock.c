/*
 * The balance is checked under the lock and changed under the lock, but not in one go.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>

int balance = 100, lock;

void withdraw(void) {
    LockAcquire(lock);
    int is_covered = balance >= 70;
#ifndef MENDED
    LockRelease(lock);
    LockAcquire(lock);
#endif
    if (is_covered) balance -= 70;
    LockRelease(lock);
}

int main(void) {
    lock = LockCreate();
    int other = ThreadFork(withdraw);
    withdraw();
    ThreadJoin(other);
    assert(balance >= 0);
}
