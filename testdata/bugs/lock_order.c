/*
 * Two transfers take the locks of two accounts in opposite orders.
 * Fails with: deadlock
 */
#include <assert.h>
#include <nachos.h>

struct account {
    int lock, balance;
} accounts[2];

void transfer(int from) {
    int to = 1 - from;
#ifdef MENDED
    int first = 0, second = 1;
#else
    int first = from, second = to;
#endif
    LockAcquire(accounts[first].lock);
    LockAcquire(accounts[second].lock);
    accounts[from].balance -= 10;
    accounts[to].balance += 10;
    LockRelease(accounts[second].lock);
    LockRelease(accounts[first].lock);
}

int main(void) {
    for (int i = 0; i < 2; i++) accounts[i].lock = LockCreate();
    int other = ThreadStart(transfer, 1);
    transfer(0);
    ThreadJoin(other);
    assert(accounts[0].balance == 0);
}
