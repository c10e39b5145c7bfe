/*
 * Peterson's algorithm, but the turn is given away before the flag is raised.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>

volatile int wants[2], turn, inside;

void visit(int self) {
    int other = 1 - self;
#ifdef MENDED
    wants[self] = 1;
    turn = other;
#else
    turn = other;
    wants[self] = 1;
#endif
    while (wants[other] && turn == other) continue;
    inside++;
    assert(inside == 1);
    inside--;
    wants[self] = 0;
}

int main(void) {
    int other = ThreadStart(visit, 1);
    visit(0);
    ThreadJoin(other);
}
