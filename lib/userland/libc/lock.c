/*
 * The one lock that guards the heap and the streams. Its holder may take it again.
 *
 * MIPS I has no atomic instruction, so the lock is the kernel's. To spare a program with one thread those calls, the
 * thread on the first stack only raises a flag, until some other thread has been here. Each of the two raises its own
 * flag before it looks at the other's, so they cannot both go in.
 */

int __LibraryLock(void);
int __LibraryUnlock(void);
int __Sleep(int ticks);

/* The other threads' stacks lie between these. The original Nachos has one stack, far below. */
enum { LOWEST_STACK = 0x100000, FIRST_STACK = 0xfe8000 };

static volatile int first_thread_holds;
static volatile int is_shared;

#define IS_FIRST_THREAD(local) ((unsigned) &(local) - LOWEST_STACK >= FIRST_STACK - LOWEST_STACK)

void __lock_library(void) {
    int here;
    if (IS_FIRST_THREAD(here)) {
        if (first_thread_holds++ > 0 || !is_shared) return;
        first_thread_holds = 0;
    } else {
        is_shared = 1;
        while (first_thread_holds > 0) __Sleep(100);
    }
    __LibraryLock();
}

void __unlock_library(void) {
    int here;
    if (IS_FIRST_THREAD(here) && first_thread_holds > 0) first_thread_holds--;
    else __LibraryUnlock();
}

/* For a fork of the lock's holder. The kernel's lock is not copied, and another thread's flag has nobody to lower it. */
void __inherit_lock_library(void) {
    int here;
    if (IS_FIRST_THREAD(here) && first_thread_holds > 0) return;
    first_thread_holds = 0;
    __LibraryLock();
}
