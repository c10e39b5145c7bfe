/* Recursion: Fibonacci numbers, Takeuchi's function and the eight queens. */

#define QUEENS 8

unsigned fibonacci(int n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

int takeuchi(int x, int y, int z) {
    return y >= x ? z : takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

/* The arguments are the squares of this row that are attacked along columns and along the two diagonals. */
unsigned queens(unsigned columns, unsigned rising, unsigned falling) {
    unsigned ways = 0;
    if (columns == (1 << QUEENS) - 1) return 1;
    for (unsigned square = 1; square < 1 << QUEENS; square <<= 1) {
        if ((columns | rising | falling) & square) continue;
        ways += queens(columns | square, (rising | square) << 1, (falling | square) >> 1);
    }
    return ways;
}

unsigned work(int rounds) {
    unsigned sum = 0;
    while (rounds-- > 0) {
        int odd = rounds & 1;
        sum = sum * 31 + fibonacci(20 + odd) + takeuchi(14 + odd, 9, 4) + queens(0, odd, 0);
    }
    return sum;
}
