/*
 * Two processes add to a counter in a file.
 * Fails with: status
 */
#include <nachos.h>

int add(void) {
    int file = Open("count", RW), count = 0, turn = SemOpen("count", 1);
#ifdef MENDED
    SemWait(turn);
#endif
    Read(&count, sizeof count, file);
    count++;
    Seek(0, file);
    Write(&count, sizeof count, file);
#ifdef MENDED
    SemSignal(turn);
#endif
    return count;
}

int main(void) {
    Create("count", 6);
    SemOpen("count", 1);
    int child = ProcessFork();
    if (child == 0) return add();
    int own = add();
    return own + Join(child) != 3;
}
