#include "check.h"

static int trace(int n, int matrix[n][n]) {
  int total = 0;
  for (int i = 0; i < n; i++) total += matrix[i][i];
  return total + sizeof matrix[0];
}

static int unspecified(int, int[*][*]);
static int unspecified(int n, int rows[][n + 1]) { return &rows[2] - rows + rows[1][0]; }

static int old_style(n, rows) int n; int rows[][n]; { return rows[1][1]; }

static void sizes(int n) {
  typedef char row[n++];
  row a, b[2];
  int grid[n][n], (*cursor)[n] = grid;
  CHECK(sizeof a == 3 && sizeof b == 6 && sizeof grid == 64 && sizeof(short[n]) == 8 && sizeof(__typeof__(a)) == 3);
  for (int i = 0; i < 16; i++) grid[i / 4][i % 4] = i;
  CHECK(trace(n, grid) == 30 + 16 && unspecified(3, grid) == 6 && (*++cursor)[1] == 5);
  CHECK(((int (*)[n / 2]) grid)[3][1] == 7);
  CHECK(old_style(n, grid) == 5 && sizeof *cursor++ == 16 && cursor == grid + 2);
  _Alignas(64) char aligned[n];
  CHECK((unsigned) aligned % 64 == 0);
}

/* However a block is left, its array's room is used again. */
static void reuse(int n) {
  char *first = 0;
  int turns = 0;
again:
  for (int i = 0; i < 5; i++) {
    char array[n];
    first = first ? first : array;
    CHECK(array == first);
    if (i == 1) continue;
    if (i == 3 && turns++ < 2) goto again;
  }
}

static void lasting(int n) {
  int *cells[3];
  for (int i = 0; i < 3; i++) {
    *(cells[i] = __builtin_alloca(sizeof(int))) = i;
    volatile int array[n];
    for (int j = 0; j < n; j++) array[j] = -1;
  }
  CHECK(*cells[0] == 0 && *cells[1] == 1 && *cells[2] == 2);
}

static int six(int a, int b, int c, int d, int e, int *f) { return a + b + c + d + e + (*f = 6); }

int main(void) {
  sizes(hidden(3));
  reuse(hidden(100));
  lasting(hidden(10));
  CHECK(six(1, 2, 3, 4, 5, __builtin_alloca(4)) == 21);
  return 0;
}
