/*
 * Two processes each make a lock file if they see none, so both may think that it is theirs.
 * Fails with: status
 */
#include <nachos.h>

int claim(void) {
#ifdef MENDED
    return Create("owner", 6) >= 0;
#else
    int info[5];
    if (Stat("owner", info) >= 0) return 0;
    Create("owner", 6);
    return 1;
#endif
}

int main(void) {
    int child = ProcessFork();
    if (child == 0) return claim();
    int owners = claim();
    return owners + Join(child) != 1;
}
