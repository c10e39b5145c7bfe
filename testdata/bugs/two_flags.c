/*
 * Each thread raises its flag and spins while the other has too. Nothing breaks a tie.
 * Fails with: hang
 */
#include <nachos.h>

volatile int wants[2];

void visit(int self) {
    wants[self] = 1;
#ifdef MENDED
    while (self == 1 && wants[0]) {
        wants[1] = 0;
        while (wants[0]) continue;
        wants[1] = 1;
    }
    while (self == 0 && wants[1]) continue;
#else
    while (wants[1 - self]) continue;
#endif
    wants[self] = 0;
}

int main(void) {
    int other = ThreadStart(visit, 1);
    visit(0);
    ThreadJoin(other);
}
