/* High wants a lock that Low has, while Medium only computes. With an argument, Link stands between the two. */
#include <nachos.h>

static int outer, inner, parked, go, has_link;
static char order[5];
static int ended;

static void compute(int rounds) {
  for (volatile int round = 0; round < rounds; round++) continue;
}

/* Lets main go on, and waits until all have their priorities and their locks. */
static void park(int priority) {
  SetPriority(priority);
  SemSignal(parked);
  SemWait(go);
}

static void low(void) {
  LockAcquire(inner);
  park(10);
  compute(300);
  LockRelease(inner);
  compute(100);
  order[ended++] = 'L';
}

static void link(void) {
  LockAcquire(outer);
  park(20);
  LockAcquire(inner);
  LockRelease(inner);
  LockRelease(outer);
}

static void medium(void) {
  park(30);
  compute(3000);
  order[ended++] = 'M';
}

static void high(void) {
  int lock = has_link ? outer : inner;
  park(50);
  LockAcquire(lock);
  order[ended++] = 'H';
  LockRelease(lock);
}

int main(int argc, char **argv) {
  void (*roles[])(void) = {low, medium, high, link};
  int threads[4], count = 3 + (has_link = argc > 1);
  outer = LockCreate(), inner = LockCreate(), parked = SemCreate(0), go = SemCreate(0);
  SetPriority(63);
  for (int i = 0; i < count; i++) threads[i] = ThreadFork(roles[i]);
  for (int i = 0; i < count; i++) SemWait(parked);
  for (int i = 0; i < count; i++) SemSignal(go);
  for (int i = 0; i < count; i++) ThreadJoin(threads[i]);
  Write(order, ended, 1);
  return 0;
}
