/* A fork has only the calling thread, so no other may be halfway through a change to the heap or a stream. */

#include "library.h"

int __ProcessFork(void);

int ProcessFork(void) {
    __lock_library();
    int child = __ProcessFork();
    if (child == 0) __inherit_lock_library();
    __unlock_library();
    return child;
}
