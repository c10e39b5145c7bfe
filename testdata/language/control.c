#include "check.h"

int dense(int n) {
  int result = 0;
  switch (n) {
    case -1: return 100;
    case 0: result += 1;
    case 1: result += 2; break;
    default: result = 50;
    case 2: case 3: result += 4; break;
    case 5 ... 7: { return n * 10; }
  }
  return result;
}

int sparse(unsigned n) {
  switch (n) {
    case 1: return 1;
    case 10: return 2;
    case 100: return 3;
    case 1000: return 4;
    case 10000: return 5;
    case 100000: return 6;
    case 0x7fffffff: return 7;
    case 0x80000000: return 8;
    case 0xffffffff: return 9;
    case 77: return 10;
  }
  return 0;
}

void duff(char *to, const char *from, int count) {
  int turns = (count + 3) / 4;
  switch (count % 4) {
    case 0: do { *to++ = *from++;
    case 3: *to++ = *from++;
    case 2: *to++ = *from++;
    case 1: *to++ = *from++; } while (--turns > 0);
  }
}

/* A loop with two ways in. */
int tangled(int n) {
  int steps = 0;
  if (n & 1) goto odd;
even:
  steps += 10;
  if (--n <= 0) return steps;
odd:
  steps += 1;
  if (--n > 0) goto even;
  return steps;
}

/* The variables change places on every turn, and an old value outlives the loop. */
int rotate(int turns) {
  int a = 1, b = 2, c = 3, old = 0, i;
  for (i = 0; i < turns; i++) {
    int t = a;
    a = b, b = c, c = t;
    old = i;
  }
  return old * 1000 + a * 100 + b * 10 + c;
}

#define EACH(f) f(0) f(1) f(2) f(3) f(4) f(5) f(6) f(7) f(8) f(9)
#define DECLARE(n) unsigned a##n = seed + n, b##n = seed * n, c##n = seed ^ n;
#define STIR(n) a##n += b##n ^ total, b##n -= c##n, c##n += a##n >> 3, total = total * 3 + a##n;
#define GATHER(n) + a##n + b##n + c##n

/* More values are alive than there are registers. */
unsigned crowded(unsigned seed, int (*call)(int)) {
  unsigned total = 0, turn;
  EACH(DECLARE)
  for (turn = 0; turn < 3; turn++) {
    EACH(STIR)
    if (call) total = call(total);
  }
  return total EACH(GATHER);
}

unsigned roomy(unsigned seed) {
  unsigned total = 0, turn, n, a[10], b[10], c[10];
  for (n = 0; n < 10; n++) a[n] = seed + n, b[n] = seed * n, c[n] = seed ^ n;
  for (turn = 0; turn < 30; turn++) {
    n = turn % 10;
    a[n] += b[n] ^ total, b[n] -= c[n], c[n] += a[n] >> 3, total = total * 3 + a[n];
  }
  for (n = 0; n < 10; n++) total += a[n] + b[n] + c[n];
  return total;
}

static void loops(void) {
  int total = 0, i = 100, zero = hidden(0);
  for (int i = 0; i < 10; i++) {
    if (i == 2) continue;
    switch (i) {
      case 4: continue;
      case 5: break;
    }
    if (i == 7) break;
    total += i;
  }
  CHECK(total == 15 && i == 100);
  do if (++total < 20) continue; else break; while (1);
  while (zero) total = 1 / zero;
  for (i = 0; i < 3; i++) if (zero) total += 1 / zero;
  CHECK(total == 20);
  if (0) {
  inside:
    total++;
  }
  if (total == 20) goto inside;
  CHECK(total == 21);
  switch (3) {
    total = 0;
    case 3: total++;
  }
  CHECK(total == 22);
}

static void scopes(void) {
  typedef int T;
  struct s { int a; };
  T x = 1;
  {
    struct s { char a; };
    int T = 2, x = T * T;
    CHECK(x == 4 && sizeof(struct s) == 1);
  }
  CHECK(x == 1 && sizeof(struct s) == 4 && (T) 1 && same(__func__, "scopes", 7));
}

int main(void) {
  char copy[8] = "";
  CHECK(dense(-2) == 54 && dense(-1) == 100 && dense(0) == 3 && dense(1) == 2 && dense(3) == 4 && dense(4) == 54);
  CHECK(dense(7) == 70 && dense(8) == 54 && dense(0x7fffffff) == 54);
  CHECK(sparse(1) == 1 && sparse(77) == 10 && sparse(100000) == 6 && sparse(0x7fffffff) == 7 && sparse(2) == 0);
  CHECK(sparse(0x80000000) == 8 && sparse(-1) == 9 && sparse(-2) == 0);
  duff(copy, "abcdefgh", 6);
  CHECK(same(copy, "abcdef", 7) && tangled(4) == 22 && tangled(3) == 12);
  CHECK(rotate(0) == 123 && rotate(1) == 231 && rotate(5) == 4312);
  CHECK(crowded(12345, 0) == roomy(12345) && crowded(999, hidden) == roomy(999));
  loops();
  scopes();
  return 0;
}
