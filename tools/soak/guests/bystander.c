/* Starts /hostile again and again, and meanwhile checks that its own memory, file and pipe stay as it left them. */
#include <syscall.h>

#define WORDS 300

int keep_going(void);      /* asks the host */
void report(int unharmed); /* tells the host */

static int kept[WORDS], copy[WORDS];

static int same(void) {
  for (int i = 0; i < WORDS; i++) {
    if (copy[i] != kept[i] || kept[i] != i * 7919 + kept[0]) return 0;
    copy[i] = 0;
  }
  return 1;
}

int main(void) {
  int pipe[2], unharmed = 1;
  Create("/private", 6);
  int file = Open("/private", RW);
  Remove("/private");
  Write(kept, sizeof kept, file); /* takes its room before the disk can fill up */
  Pipe(pipe);

  for (int round = 0; unharmed && keep_going(); round++) {
    for (int i = 0; i < WORDS; i++) kept[i] = i * 7919 + round;
    Seek(0, file);
    unharmed = Write(kept, sizeof kept, file) == sizeof kept && Write(kept, sizeof kept, pipe[1]) == sizeof kept;
    Exec("/hostile");
    Seek(0, file);
    unharmed = unharmed && Read(copy, sizeof copy, file) == sizeof copy && same();
    unharmed = unharmed && Read(copy, sizeof copy, pipe[0]) == sizeof copy && same();
  }
  report(unharmed);
}
