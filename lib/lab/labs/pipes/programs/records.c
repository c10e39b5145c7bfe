/* Three processes write records to one pipe, and the first reads them. A thread still waits when that one ends. */
#include <nachos.h>
#include <stdio.h>
#include <string.h>

enum { WRITERS = 3, ROUNDS = 8, RECORD = 700 };

static int shared[2], silent[2];
static char record[RECORD];

static void wait_in_vain(void) {
  char byte;
  Read(&byte, 1, silent[0]);
}

static int read_record(void) {
  int done = 0, count = 1;
  while (done < RECORD && count > 0) done += count = Read(record + done, RECORD - done, shared[0]);
  return done;
}

int main(void) {
  int whole = 0, broken = 0, size;
  Pipe(shared);
  for (int writer = 0; writer < WRITERS; writer++) {
    if (ProcessFork() != 0) continue;
    memset(record, 'a' + writer, RECORD);
    for (int round = 0; round < ROUNDS; round++) Write(record, RECORD, shared[1]);
    Exit(0);
  }
  Close(shared[1]);
  Pipe(silent);
  ThreadFork(wait_in_vain);
  while ((size = read_record()) > 0) {
    if (size == RECORD && memcmp(record, record + 1, RECORD - 1) == 0) whole++;
    else broken++;
  }
  printf("%d whole records, and %d broken ones\n", whole, broken);
  fflush(stdout);
  Exit(0);
}
