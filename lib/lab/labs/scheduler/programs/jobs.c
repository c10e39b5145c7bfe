/* Three long jobs, five short ones, and an editor that wakes for each key. Each exits with its kind. */
#include <nachos.h>

enum { LONG = 1, EDITOR, SHORT };

static int children[9], count;

static void compute(int rounds) {
  for (volatile int round = 0; round < rounds; round++) continue;
}

static void start(int kind, int priority) {
  if ((children[count++] = ProcessFork()) != 0) return;
  SetPriority(priority);
  if (kind == EDITOR) {
    for (int key = 0; key < 20; key++) Sleep(6000), compute(15);
  } else compute(kind == LONG ? 7000 : 200);
  Exit(kind);
}

int main(void) {
  SetPriority(63);
  start(EDITOR, 50);
  start(LONG, 10);
  for (int i = 0; i < 5; i++) {
    if (i % 3 == 0) start(LONG, 10);
    Sleep(27000);
    start(SHORT, 30);
  }
  for (int i = 0; i < count; i++) Join(children[i]);
  return 0;
}
