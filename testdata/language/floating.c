#include "check.h"

static double real(double number) {
  volatile double copy = number;
  return copy;
}

static unsigned long long bits(double number) {
  union { double real; unsigned long long bits; } both = {number};
  return both.bits;
}

/* Each is computed twice: by the compiler, and by the machine. */
#define AS(value) ({ volatile __typeof__(value) copy = value; copy; })
#define BOTH(a, op, b, result) (CHECK((a op b) == result), CHECK((AS(a) op AS(b)) == result))
#define CAST(type, a, result) (CHECK((type) a == result), CHECK((type) AS(a) == result))
#define NOT_A_NUMBER __builtin_nan("")

static void literals(void) {
  CHECK(bits(0.1) == 0x3fb999999999999a && bits(1e23) == 0x44b52d02c7e14af6 && bits(.5e1) == bits(5.));
  CHECK(bits(0x1.8p1) == bits(3.0) && bits(4.9406564584124654e-324) == 1 && bits(2.4703282292062328e-324) == 1);
  CHECK(bits(1.7976931348623157e308) == 0x7fefffffffffffff && bits(9007199254740993.0) == bits(0x1p53));
  /* The nearest double is halfway between two floats, so rounding twice goes down. */
  CHECK(1.00000005960464477539062500001f == 0x1.000002p0f);
  CHECK(sizeof 1.f == 4 && sizeof 1. == 8 && sizeof 1.L == 8 && sizeof(1.f + 1LL) == 4 && _Alignof(double) == 8);
}

static void arithmetic(void) {
  BOTH(0.1, +, 0.2, 0x1.3333333333334p-2);
  BOTH(16777216.f, +, 1, 16777216);
  BOTH(1, -, 0.25f, 0.75);
  BOTH(1.5, *, -4LL, -6);
  BOTH(1.f, /, 3, 0x1.555556p-2);
  BOTH(1, /, -0.0, -__builtin_inf());
  BOTH(-1.0, <, 1u, 1);
  BOTH(0.0, >=, -0.0, 1);
  BOTH(NOT_A_NUMBER, <=, 1, 0);
  BOTH(NOT_A_NUMBER, >, 1, 0);
  BOTH(NOT_A_NUMBER, !=, NOT_A_NUMBER, 1);
  BOTH(-0.0, ||, 0, 0);
  BOTH(0.5f, &&, NOT_A_NUMBER, 1);
  CHECK(bits(-real(0)) == 1ULL << 63 && bits(0 - real(0)) == 0 && !real(-0.0) && (hidden(1) ? 1 : 0.5) / 2 == 0.5);
}

static void conversions(void) {
  CAST(int, -2.9, -2);
  CAST(unsigned, 4294967295.5, 0xffffffff);
  CAST(unsigned char, 200.7f, 200);
  CAST(long long, -0x1p62, -0x4000000000000000);
  CAST(unsigned long long, 0x1p63f, 0x8000000000000000);
  CAST(_Bool, 0.1, 1);
  CAST(double, 0xffffffffu, 4294967295.0);
  CAST(float, 0x8000008000000001, 0x1.000002p63f);
  CAST(float, 0.1, 0.1f);
  int n = hidden(7);
  float f = n;
  CHECK((n *= 0.5) == 3 && f++ == 7 && (f /= 16) == 0.5 && --f == -0.5);
}

static void builtins(void) {
  double nan = real(NOT_A_NUMBER), tiny = real(0x1p-1074);
  CHECK(__builtin_isnan(nan) && !__builtin_isinf(nan) && !__builtin_isfinite(nan) && __builtin_isunordered(nan, 1.0));
  CHECK(__builtin_isinf_sign(-1 / tiny) == -1 && !__builtin_isnormal(tiny) && __builtin_signbit(real(-0.0)));
  CHECK(__builtin_fabs(real(-2)) == 2 && __builtin_copysignf(3, real(-1)) == -3 && __builtin_islessgreater(tiny, 0.0));
  CHECK(__builtin_fpclassify(1, 2, 3, 4, 5, tiny) == 4 && __builtin_fpclassify(1, 2, 3, 4, 5, (float) tiny) == 5);
}

static float old_style(a, b) float a; char b; { return a + b; }

static double mean(int count, ...) {
  __builtin_va_list lists[1];
  double total = 0;
  __builtin_va_start(lists[0], count);
  for (int i = 0; i < count; i++) total += __builtin_va_arg(lists[0], double);
  __builtin_va_end(lists[0]);
  return total / count;
}

static const double half = 0.5;
static struct { float f; double d; int i; } table = {1 / 4.0, -half * 3, 2.5};

int main(void) {
  literals();
  arithmetic();
  conversions();
  builtins();
  CHECK(old_style(1.5f, 2) == 3.5 && mean(3, 1.f, 2.0, 6.0L) == 3);
  CHECK(table.f == 0.25 && table.d == -1.5 && table.i == 2);
  return 0;
}
