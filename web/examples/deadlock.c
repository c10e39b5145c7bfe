// Two threads take two locks in opposite orders. The kernel
// sees that no one can go on, and says who waits for whom.
// Debug stops at that moment, with both threads to look at.
#include <nachos.h>
#include <stdio.h>

int knife, spoon;

void guest(void) {
  LockAcquire(spoon);
  printf("the guest has the spoon\n");
  LockAcquire(knife);
  LockRelease(knife);
  LockRelease(spoon);
}

int main(void) {
  knife = LockCreate();
  spoon = LockCreate();
  int other = ThreadFork(guest);

  LockAcquire(knife);
  printf("the host has the knife\n");
  LockAcquire(spoon);
  LockRelease(spoon);
  LockRelease(knife);
  return ThreadJoin(other);
}
