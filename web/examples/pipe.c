// A pipe joins two processes. The reader sleeps while it is
// empty, and sees the end once no one can write to it.
// Look at the Timeline: they take turns.
#include <nachos.h>
#include <stdio.h>

int main(void) {
  int ends[2];
  Pipe(ends);

  if (ProcessFork() == 0) {
    Close(ends[0]);
    for (int n = 1; n <= 5; n++) {
      int square = n * n;
      Write(&square, sizeof square, ends[1]);
      Sleep(5000);
    }
    return 0;
  }

  Close(ends[1]); // Take this out, and the end never comes.
  int square;
  while (Read(&square, sizeof square, ends[0]) > 0)
    printf("got %d\n", square);
  puts("the pipe is closed");
  return 0;
}
