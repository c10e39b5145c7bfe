/*
 * Two processes write to one pipe, each its message in two pieces.
 * Fails with: status
 */
#include <nachos.h>

void send(char mark, int pipe) {
    char message[2] = {mark, mark};
#ifdef MENDED
    Write(message, 2, pipe);
#else
    Write(message, 1, pipe);
    Write(message + 1, 1, pipe);
#endif
}

int main(void) {
    int ends[2];
    char got[4];
    Pipe(ends);
    int child = ProcessFork();
    send(child == 0 ? 'c' : 'p', ends[1]);
    if (child == 0) return 0;
    Join(child);
    Read(got, sizeof got, ends[0]);
    return got[0] != got[1];
}
