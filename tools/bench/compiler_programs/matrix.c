/* The product of two matrices. */

#define SIZE 50

int a[SIZE][SIZE], b[SIZE][SIZE], product[SIZE][SIZE];

int main(void) {
  int i, j, k, trace = 0;
  for (i = 0; i < SIZE; i++) {
    for (j = 0; j < SIZE; j++) {
      a[i][j] = i + j;
      b[i][j] = i - 2 * j;
    }
  }
  for (i = 0; i < SIZE; i++) {
    for (j = 0; j < SIZE; j++) {
      for (k = 0; k < SIZE; k++) product[i][j] += a[i][k] * b[k][j];
    }
  }
  for (i = 0; i < SIZE; i++) trace += product[i][i];
  return trace;
}
