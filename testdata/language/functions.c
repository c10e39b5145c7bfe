#include <stdarg.h>
#include "check.h"

struct pair { short a; int b; };

int seven(int a, char b, short c, int d, unsigned char e, int f, int g) {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g;
}

int digits(int a, int b, int c, int d) { return a * 1000 + b * 100 + c * 10 + d; }
int shuffled(int a, int b, int c, int d) { return digits(d, a, b, c); }
int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

int is_odd(unsigned n);
int is_even(unsigned n) { if (n == 0) return 1; return is_odd(n - 1); }
int is_odd(unsigned n) { if (n == 0) return 0; return is_even(n - 1); }

int read_through(int *p) { return digits(0, 0, 0, 0) + *p; }
/* The last call must not give up the frame that its argument points into. */
int lends_a_local(int n) { return read_through(&n); }

static int sum_list(int count, va_list list) {
  int total = 0;
  while (count-- > 0) total = total * 10 + va_arg(list, int);
  return total;
}

int sum_twice(int count, ...) {
  va_list list, copy;
  int total;
  va_start(list, count);
  va_copy(copy, list);
  total = sum_list(count, list) + sum_list(count, copy);
  va_end(copy);
  va_end(list);
  return total;
}

int mixed(int a, int b, int c, int d, int last, ...) {
  va_list list;
  struct pair pair;
  va_start(list, last);
  pair = va_arg(list, struct pair);
  return last + pair.a + pair.b + *va_arg(list, char *);
}

static inline int is_digit(char c) { return c >= '0' && c <= '9'; }
static int bumped(int n) { return ++n; }

static int used_once(int n) {
  static int calls;
  int i;
  for (i = 0; i < n; i++) {
    if (i == 3) goto out;
    if (n == 2) return -1;
  }
out:
  return i + 10 * ++calls;
}

static int ping(int n);
static int pong(int n) { return n ? ping(n - 1) + 1 : 0; }
static int ping(int n) { return pong(n) + 1; }

int main(void) {
  struct pair pair = {20, 300};
  int n = hidden(5), results[3], i;
  CHECK(seven(1, -1, -1, 1, -1, 1, seven(0, 0, 0, 0, 0, 0, 1)) == 1330);
  CHECK(shuffled(1, 2, 3, 4) == 4123 && fibonacci(n + 5) == 55 && is_even(n) == 0 && lends_a_local(n) == 5);
  CHECK(sum_twice(0) == 0 && sum_twice(6, 1, (char) 2, 3, (short) 4, 5, 6) == 246912);
  CHECK(mixed(0, 0, 0, 0, 1, pair, "\4") == 325);
  CHECK(is_digit(n + '0' + 256 * hidden(1)) && !is_digit(n) && is_digit('9') + is_digit(':') == 1);
  CHECK(bumped(bumped(n)) == 7 && n == 5 && ping(2) == 5);
  for (i = 0; i < 3; i++) results[i] = used_once(i * 2);
  CHECK(results[0] == 10 && results[1] == -1 && results[2] == 23);
  return 0;
}
