/*
 * A barrier with one gate is used twice, so a quick thread can go through in the place of a slow one.
 * Fails with: deadlock
 */
#include <assert.h>
#include <nachos.h>

enum { THREADS = 3, ROUNDS = 2 };
int lock, gates[2], arrived;
volatile int rounds[THREADS]; /* looked at while its owner may move on */

void meet(int round) {
#ifdef MENDED
    int gate = gates[round % 2];
#else
    int gate = gates[0];
#endif
    LockAcquire(lock);
    if (++arrived == THREADS) {
        arrived = 0;
        for (int i = 0; i < THREADS; i++) SemSignal(gate);
    }
    LockRelease(lock);
    SemWait(gate);
}

void work(int self) {
    for (int round = 1; round <= ROUNDS; round++) {
        rounds[self] = round;
        meet(round);
        assert(rounds[(self + 1) % THREADS] >= round);
    }
}

int main(void) {
    lock = LockCreate();
    for (int i = 0; i < 2; i++) gates[i] = SemCreate(0);
    int first = ThreadStart(work, 1), second = ThreadStart(work, 2);
    work(0);
    ThreadJoin(first);
    ThreadJoin(second);
}
