/* Three threads append to one file, read it and fill one pipe. A fourth still waits when the process ends. */
#include <nachos.h>
#include <stdio.h>

enum { WORKERS = 3, ROUNDS = 4, RECORD = 60, BLOCK = 1500 };

static int full[2], silent[2];
static char block[BLOCK], scrap[BLOCK];

static void work(void) {
  int log = Open("log", APPEND), copy = Open("log", RO);
  for (int round = 0; round < ROUNDS; round++) {
    Write(block, RECORD, log);
    Read(scrap, RECORD, copy);
    Write(block, BLOCK, full[1]);
  }
  ThreadExit(0);
}

static void wait_in_vain(void) {
  Read(scrap, 1, silent[0]);
}

int main(void) {
  int workers[WORKERS], info[STAT_WORDS], received = 0;
  Create("log", 6);
  Pipe(full);
  Pipe(silent);
  ThreadFork(wait_in_vain);
  for (int i = 0; i < WORKERS; i++) workers[i] = ThreadFork(work);
  while (received < WORKERS * ROUNDS * BLOCK) received += Read(scrap, 500, full[0]);
  for (int i = 0; i < WORKERS; i++) ThreadJoin(workers[i]);
  Stat("log", info);
  printf("the log has %d bytes, and the pipe gave %d\n", info[STAT_SIZE], received);
  fflush(stdout);
  Exit(0);
}
