/* Threads share the heap and a file, and each has its own errno. */

#include <errno.h>
#include <stdlib.h>
#include <syscall.h>
#include "check.h"

#define THREADS 4
#define ROUNDS 60

static FILE *shared;
static int started;

static void work(void) {
    int me = started++;
    char *blocks[8] = {0};
    errno = 1000 + me;
    for (int round = 0; round < ROUNDS; round++) {
        char **block = &blocks[round * 5 % 8];
        CHECK(!*block || (strspn(*block, (char[]){'a' + me, 0}) == strlen(*block)));
        free(*block);
        *block = memset(calloc(round + 2, 1), 'a' + me, round + 1);
        fprintf(shared, "%d %d\n", me, round);
    }
    CHECK(errno == 1000 + me);
}

int main(void) {
    int ids[THREADS], next[THREADS] = {0}, who, round, lines = 0;
    shared = tmpfile();
    setvbuf(shared, NULL, _IOFBF, 0);
    errno = 7;
    for (int i = 0; i < THREADS; i++) {
        ids[i] = ThreadFork(work);
        while (started == i) ThreadYield();
    }
    for (int i = 0; i < THREADS; i++) ThreadJoin(ids[i]);
    CHECK(errno == 7);
    rewind(shared);
    for (; fscanf(shared, "%d %d", &who, &round) == 2; lines++) CHECK((unsigned)who < THREADS && round == next[who]++);
    CHECK(lines == THREADS * ROUNDS);
    return DONE();
}
