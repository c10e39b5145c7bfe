/* Matrices: a product, a transposition and a smoothing pass. */
#include "random.h"

#define SIZE 16

typedef unsigned Matrix[SIZE][SIZE];

static Matrix a, b, c;

static void multiply(Matrix product, Matrix left, Matrix right) {
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            unsigned sum = 0;
            for (int k = 0; k < SIZE; k++) sum += left[i][k] * right[k][j];
            product[i][j] = sum;
        }
    }
}

static void transpose(Matrix to, Matrix from) {
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) to[j][i] = from[i][j];
    }
}

static void smooth(Matrix m) {
    for (int i = 1; i < SIZE - 1; i++) {
        for (int j = 1; j < SIZE - 1; j++) m[i][j] = (m[i - 1][j] + m[i + 1][j] + m[i][j - 1] + m[i][j + 1]) / 4;
    }
}

unsigned work(int rounds) {
    unsigned sum = 0;
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            a[i][j] = next_random();
            b[i][j] = next_random();
        }
    }
    while (rounds-- > 0) {
        multiply(c, a, b);
        transpose(a, c);
        smooth(a);
        sum = sum * 31 + a[rounds % SIZE][SIZE / 2];
    }
    return sum;
}
