/* Bubble sort and quicksort of pseudo-random numbers. */

#define COUNT 600

int numbers[COUNT];

static void fill(unsigned seed) {
  int i;
  for (i = 0; i < COUNT; i++) numbers[i] = (seed = seed * 1103515245 + 12345) >> 16;
}

static void bubble_sort(void) {
  int i, j;
  for (i = 0; i < COUNT - 1; i++) {
    for (j = 0; j < COUNT - 1 - i; j++) {
      if (numbers[j] > numbers[j + 1]) {
        int larger = numbers[j];
        numbers[j] = numbers[j + 1];
        numbers[j + 1] = larger;
      }
    }
  }
}

static void quicksort(int *first, int *last) {
  int *low = first, *high = last, pivot = first[(last - first) / 2];
  while (low <= high) {
    while (*low < pivot) low++;
    while (*high > pivot) high--;
    if (low <= high) {
      int larger = *low;
      *low++ = *high;
      *high-- = larger;
    }
  }
  if (first < high) quicksort(first, high);
  if (low < last) quicksort(low, last);
}

int main(void) {
  int round, total;
  fill(1);
  bubble_sort();
  total = numbers[COUNT / 2];
  for (round = 0; round < 20; round++) {
    fill(round);
    quicksort(numbers, numbers + COUNT - 1);
    total += numbers[round];
  }
  return total;
}
