/* Counts the ways to place eight queens, by recursion. */

#define SIZE 8

static int column_of[SIZE];

static int is_safe(int row, int column) {
  int other;
  for (other = 0; other < row; other++) {
    int apart = column_of[other] - column;
    if (apart == 0 || apart == row - other || apart == other - row) return 0;
  }
  return 1;
}

static int place(int row) {
  int column, ways = 0;
  if (row == SIZE) return 1;
  for (column = 0; column < SIZE; column++) {
    if (!is_safe(row, column)) continue;
    column_of[row] = column;
    ways += place(row + 1);
  }
  return ways;
}

int main(void) {
  return place(0);
}
