/* Three small jobs, each with more pages than the machine has frames. The status is 0 if the result is right. */
#include <nachos.h>

enum { SIDE = 14, KEYS = 640 };

static int a[SIDE][SIDE], b[SIDE][SIDE], product[SIDE][SIDE], keys[KEYS];

static int multiply(void) {
  for (int i = 0; i < SIDE; i++) {
    for (int j = 0; j < SIDE; j++) a[i][j] = i, b[i][j] = j;
  }
  for (int i = 0; i < SIDE; i++) {
    for (int j = 0; j < SIDE; j++) {
      for (int k = 0; k < SIDE; k++) product[i][j] += a[i][k] * b[k][j];
    }
  }
  return product[5][7] != 5 * 7 * SIDE;
}

static void quicksort(int low, int high) {
  int pivot = keys[(low + high) / 2], i = low, j = high;
  while (i <= j) {
    while (keys[i] < pivot) i++;
    while (keys[j] > pivot) j--;
    if (i > j) break;
    int key = keys[i];
    keys[i++] = keys[j];
    keys[j--] = key;
  }
  if (low < j) quicksort(low, j);
  if (i < high) quicksort(i, high);
}

static int sort(void) {
  for (int i = 0; i < KEYS; i++) keys[i] = i * 271 % KEYS;
  quicksort(0, KEYS - 1);
  return keys[123] != 123;
}

static int search(void) {
  int missed = 0;
  for (int i = 0; i < KEYS; i++) keys[i] = 2 * i;
  for (int i = 0; i < 250; i++) {
    int wanted = i * 271 % KEYS * 2, low = 0, high = KEYS - 1;
    while (low < high) {
      int middle = (low + high) / 2;
      if (keys[middle] < wanted) low = middle + 1;
      else high = middle;
    }
    missed += keys[low] != wanted;
  }
  return missed;
}

/* The argument is "multiply", "quicksort" or "search". With none, three processes do one each. */
int main(int argc, char **argv) {
  int (*jobs[])(void) = {multiply, sort, search}, children[3], failed = 0;
  if (argc > 1) return jobs[argv[1][0] == 'm' ? 0 : argv[1][0] == 'q' ? 1 : 2]();
  for (int i = 0; i < 3; i++) {
    if ((children[i] = ProcessFork()) == 0) Exit(jobs[i]());
  }
  for (int i = 0; i < 3; i++) failed |= Join(children[i]);
  return failed;
}
