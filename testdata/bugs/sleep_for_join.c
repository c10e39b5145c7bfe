/*
 * A parent sleeps for long enough, as it thinks, in place of waiting for its child.
 * Fails with: status
 */
#include <nachos.h>

int main(void) {
    int info[5], child = ProcessFork();
    if (child == 0) return Mkdir("spool");
#ifdef MENDED
    Join(child);
#else
    Sleep(1000000);
#endif
    return Stat("spool", info) < 0;
}
