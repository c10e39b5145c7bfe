#include "check.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ || !__has_include("check.h") || \
    __has_include(<nowhere/none.h>)
#error
#endif

static int interpret(const char *code) {
  static void *const steps[] = {&&add, &&twice, &&stop};
  static const int distances[] = {0, &&twice - &&add};
  int total = 0;
  goto *steps[*code++ - '0'];
add:
  total++;
  goto *steps[*code++ - '0'];
twice:
  total *= 2;
  goto *(*code == '2' ? &&stop : &&add + distances[*code++ - '0']);
stop:
  return total;
}

#define FIND(array, wanted) ({ __label__ found; int i; for (i = 0;; i++) if (array[i] == wanted) goto found; found: i; })

static unsigned order;
static void note(int *digit) { order = order * 10 + *digit; *digit = 0; }
#define NOTED(name, digit) int name __attribute__((cleanup(note))) = digit

static int cleanups(void) {
  NOTED(a, 1);
  for (NOTED(b, 2);;) {
    NOTED(c, 3);
    if (order == 0) continue;
    break;
  }
  { NOTED(d, 4); goto out; }
out:
  { NOTED(e, 5); }
  a += ({ NOTED(f, 6); f; });
  return a;
}

static void counting(void) {
  unsigned word = hidden(0x00f01200);
  unsigned long long pair = word + 0ULL << 24;
  _Static_assert(__builtin_clz(0x00f01200) == 8 && __builtin_ctzll(1LL << 40) == 40 && __builtin_bswap16(0x1234) == 0x3412, "");
  CHECK(__builtin_clz(word) == 8 && __builtin_ctz(word) == 9 && __builtin_ffs(word) == 10 && __builtin_clrsb(~word) == 7);
  CHECK(__builtin_popcountll(pair) == 6 && !__builtin_parityl(word) && __builtin_clzll(pair) == 16);
  CHECK(__builtin_bswap16(word) == 0x12 && __builtin_bswap32(word) == 0x12f000 && __builtin_bswap64(pair) == 0x12f00000);
}

#define AS(value) ({ volatile __auto_type copy = value; copy; })
#define OVERFLOW(op, a, b, type, lost, kept) \
  ({ type result; CHECK(__builtin_##op##_overflow(AS(a), AS(b), &result) == lost && result == kept); })

static void overflows(void) {
  OVERFLOW(add, 0x7fffffff, 1, int, 1, -0x7fffffff - 1);
  OVERFLOW(add, 0x7fffffff, 1, unsigned, 0, 0x80000000);
  OVERFLOW(add, -1ULL, 1, unsigned long long, 1, 0);
  OVERFLOW(add, -1ULL, -1, unsigned long long, 0, -2ULL);
  OVERFLOW(add, -1, -1, signed char, 0, -2);
  OVERFLOW(sub, 0u, 1u, unsigned long long, 1, -1ULL);
  OVERFLOW(sub, 0u, 1u, short, 0, -1);
  OVERFLOW(sub, 0, -0x7fffffffffffffff - 1, long long, 1, -0x7fffffffffffffff - 1);
  OVERFLOW(sub, -5, -7, unsigned char, 0, 2);
  OVERFLOW(mul, -1u, -1u, long long, 1, -0x1ffffffff);
  OVERFLOW(mul, -3, 0, unsigned, 0, 0);
  OVERFLOW(mul, 1LL << 32, 1LL << 32, long long, 1, 0);
  OVERFLOW(mul, 1LL << 32, -0x80000000LL, long long, 0, -0x7fffffffffffffff - 1);
  OVERFLOW(smul, 65536, -65536, int, 1, 0);
}

int original(void) { return 5; }
int another_name(void) __attribute__((alias("original")));
int counter = 9;
extern int same_counter __attribute__((alias("counter")));
extern int absent __attribute__((weak));

union either { int i; char c; };
static const int three = 3;
static union either chosen = {.i = -1, .c = 1};
static struct { int a, b; } pairs[2][3] = {[0 ... 1][1 ... 2].b = 7}, named = {b: 2};
static int known[] = {three + 1, "abc"[1], &three != 0, [4] 9};

int main(void) {
  typedef unsigned byte __attribute__((mode(QI)));
  int list[] = {4, 5, 6}, n = hidden(1);
  CHECK(interpret("001012") == 10 && FIND(list, 5) == 1 && FIND(list, 6) == 2);
  CHECK(cleanups() == 7 && order == 3324567);
  counting();
  overflows();
  CHECK((n++ ?: 9) == 1 && (n - 2 ?: 9) == 9 && ((union either) n).i == 2 && (byte) 257 == 1);
  counter = 1;
  same_counter = 2;
  CHECK(counter == 2 && another_name() == 5 && !&absent);
  CHECK(chosen.i == 1 && pairs[1][2].b == 7 && pairs[1][0].b == 0 && named.b == 2);
  CHECK(known[0] == 4 && known[1] == 'b' && known[2] == 1 && known[4] == 9);
  CHECK(__builtin_constant_p(2 * 3) && !__builtin_constant_p(n) && __builtin_choose_expr(0, (void) 0, 1));
  CHECK(__builtin_types_compatible_p(const int, signed) && !__builtin_types_compatible_p(long, int));
  CHECK(_Generic(u'a', unsigned short: 1) && _Generic(1.f * 1, float: 1, default: 0) && sizeof u"\U0001F600" == 6);
  CHECK(*(char *) __builtin_memset(list, 'x', 1) == 'x');
  return 0;
}
