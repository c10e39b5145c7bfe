/*
 * Five philosophers each take the fork on their left first.
 * Fails with: deadlock
 */
#include <nachos.h>

enum { SEATS = 5 };
int forks[SEATS];

void dine(int seat) {
    int first = seat, second = (seat + 1) % SEATS;
#ifdef MENDED
    if (second == 0) first = 0, second = seat;
#endif
    SemWait(forks[first]);
    SemWait(forks[second]);
    SemSignal(forks[second]);
    SemSignal(forks[first]);
}

int main(void) {
    int diners[SEATS];
    for (int i = 0; i < SEATS; i++) forks[i] = SemCreate(1);
    for (int i = 0; i < SEATS; i++) diners[i] = ThreadStart(dine, i);
    for (int i = 0; i < SEATS; i++) ThreadJoin(diners[i]);
}
