/*
 * An object is published before it is filled in, and the quick path takes no lock.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>

struct settings {
    volatile int size;
} storage, *volatile settings;
int lock;

void use(void) {
    if (!settings) {
        LockAcquire(lock);
        if (!settings) {
#ifdef MENDED
            storage.size = 80;
            settings = &storage;
#else
            settings = &storage;
            storage.size = 80;
#endif
        }
        LockRelease(lock);
    }
    assert(settings->size == 80);
}

int main(void) {
    lock = LockCreate();
    int other = ThreadFork(use);
    use();
    ThreadJoin(other);
}
