#include "check.h"

typedef unsigned long long u64;

static long long wide(long long number) {
  volatile long long copy = number;
  return copy;
}

/* Each is computed twice: by the compiler, and by the machine. */
#define BOTH(a, op, b, result) (CHECK((a op b) == result), CHECK(((__typeof__(a)) wide(a) op (__typeof__(b)) wide(b)) == result))

static void arithmetic(void) {
  BOTH(0xffffffffLL, +, 1, 0x100000000);
  BOTH(0x100000000, -, 1, 0xffffffffLL);
  BOTH(-1, +, 0ULL, 0xffffffffffffffff);
  BOTH(0xffffffffu, +, 0LL, 4294967295);
  BOTH(123456789012LL, *, -1000003, -123457159382367036);
  BOTH(0xffffffffULL, *, 0xffffffffu, 0xfffffffe00000001);
  BOTH(0xff00ff00ff00ff00, ^, -1, 0x00ff00ff00ff00ff);
  BOTH(0x123456789, <<, 4, 0x1234567890);
  BOTH(0x123456789, <<, 0, 0x123456789);
  BOTH(3LL, <<, 33LL, 0x600000000);
  BOTH(-0x123456789, >>, 4, -0x12345679);
  BOTH(-0x123456789, >>, 32, -2);
  BOTH(0x8000000080000000, >>, 1, 0x4000000040000000);
  BOTH(0x8000000080000000, >>, 63, 1);
  BOTH(-1LL, <, 0x80000000, 1);
  BOTH(-1LL, <, 1ULL, 0);
  BOTH(0x180000000, >, 0x17fffffff, 1);
  BOTH(0x100000000, <=, 0x100000000, 1);
  BOTH(0x100000000, >=, 0x100000001, 0);
  BOTH(0x100000000, !=, 0, 1);
  BOTH(0x100000000, &&, 1, 1);
  CHECK(-wide(0x100000000) == -4294967296 && ~wide(0) == -1 && !wide(0x100000000) == 0);
  CHECK((_Bool) wide(0x100000000) && (char) wide(0x1ff) == -1 && (hidden(0) ? 1 : wide(1) << 40) >> 40 == 1);
  CHECK(sizeof 2147483648 == 8 && sizeof 0x80000000 == 4 && sizeof(1 << 1LL) == 4);
}

static void updates(void) {
  long long n = wide(0xffffffff);
  int small = hidden(-1), array[] = {5, 6, 7};
  CHECK(n++ == 0xffffffff && n == 0x100000000 && --n == 0xffffffff && (n <<= 8) == 0xffffffff00);
  CHECK((small += n) == -257 && (n += small) == 0xfffffffdff && array[wide(2)] == 7);
}

static int classify(long long n) {
  switch (n) {
    case -1: return 1;
    case 0xffffffff: return 2;
    case 0x100000000 ... 0x100000009: return 3;
    case 0: return 4;
  }
  return 0;
}

static long long spread(int a, long long b, int c, long long d) {
  return a + 2 * b + 3 * c + 4 * d;
}

static long long sum(int count, ...) {
  __builtin_va_list list;
  long long total = 0;
  __builtin_va_start(list, count);
  while (count--) {
    total += __builtin_va_arg(list, long long);
    total += __builtin_va_arg(list, int);
  }
  __builtin_va_end(list);
  return total;
}

static struct { char c; long long n; u64 a : 40, b : 20; long long s : 33; } record = {1, -2, 0xfedcba9876, 5, -3};

int main(void) {
  long long (*volatile pointer)(int, long long, int, long long) = spread;
  arithmetic();
  updates();
  CHECK(classify(-1) == 1 && classify(0xffffffff) == 2 && classify(0x100000009) == 3 && classify(0) == 4);
  CHECK(classify(wide(1) << 33) == 0);
  CHECK(pointer(1, 1LL << 32, 2, 1LL << 40) == 0x40200000007);
  CHECK(sum(2, 1LL << 32, 1, 1LL << 33, 2) == 0x300000003);
  CHECK(sizeof record == 32 && (char *) &record.n - (char *) &record == 8);
  CHECK(record.n == -2 && record.a == 0xfedcba9876 && record.b == 5 && record.s == -3);
  record.b = -1;
  record.s = wide(0x100000000);
  CHECK(record.a++ == 0xfedcba9876 && record.a == 0xfedcba9877 && record.b == 0xfffff && record.s == -0x100000000);
  return 0;
}
