/*
 * The readers count themselves without a lock, so one may pass while the first still waits for the room.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>

int readers, count_lock, room;
volatile int is_writing;

void reader(void) {
#ifdef MENDED
    LockAcquire(count_lock);
#endif
    if (++readers == 1) SemWait(room);
#ifdef MENDED
    LockRelease(count_lock);
#endif
    assert(!is_writing);
    LockAcquire(count_lock);
    if (--readers == 0) SemSignal(room);
    LockRelease(count_lock);
}

int main(void) {
    count_lock = LockCreate();
    room = SemCreate(0);
    is_writing = 1;
    int first = ThreadFork(reader), second = ThreadFork(reader);
    is_writing = 0;
    SemSignal(room);
    ThreadJoin(first);
    ThreadJoin(second);
}
