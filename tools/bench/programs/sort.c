/* Sorting: bubble sort, insertion sort and heapsort of random numbers. */
#include "random.h"

#define COUNT 400

static int numbers[COUNT];

static void shuffle(void) {
    for (int i = 0; i < COUNT; i++) numbers[i] = next_random();
}

static void bubble_sort(int *a, int count) {
    for (int end = count - 1; end > 0; end--) {
        for (int i = 0; i < end; i++) {
            if (a[i] > a[i + 1]) {
                int larger = a[i];
                a[i] = a[i + 1];
                a[i + 1] = larger;
            }
        }
    }
}

static void insertion_sort(int *a, int count) {
    for (int i = 1; i < count; i++) {
        int value = a[i], hole = i;
        for (; hole > 0 && a[hole - 1] > value; hole--) a[hole] = a[hole - 1];
        a[hole] = value;
    }
}

static void sift_down(int *a, int hole, int count, int value) {
    for (int child; (child = 2 * hole + 1) < count; hole = child) {
        if (child + 1 < count && a[child + 1] > a[child]) child++;
        if (a[child] <= value) break;
        a[hole] = a[child];
    }
    a[hole] = value;
}

static void heapsort(int *a, int count) {
    for (int i = count / 2 - 1; i >= 0; i--) sift_down(a, i, count, a[i]);
    for (int end = count - 1; end > 0; end--) {
        int value = a[end];
        a[end] = a[0];
        sift_down(a, 0, end, value);
    }
}

unsigned work(int rounds) {
    static void (*const sorts[])(int *, int) = { bubble_sort, insertion_sort, heapsort };
    unsigned sum = 0;
    while (rounds-- > 0) {
        for (int which = 0; which < 3; which++) {
            shuffle();
            sorts[which](numbers, COUNT);
            for (int i = 0; i < COUNT; i++) sum = sum * 31 + numbers[i];
        }
    }
    return sum;
}
