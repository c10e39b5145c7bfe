#include "check.h"

enum colour { RED, GREEN = 5, BLUE, LAST = BLUE * 2 };
enum sign { MINUS = -1, ZERO };

static char to_char(int x) { return x; }
static unsigned short to_unsigned_short(int x) { return x; }
static _Bool to_bool(int x) { return x; }

static void literals(void) {
  CHECK(010 == 8 && 0x1F == 31 && 0b101 == 5 && 10u == 10 && 10L == 10);
  CHECK('a' == 97 && '\n' == 10 && '\x41' == 65 && '\101' == 65 && '\377' == -1 && L'\xff' == 255);
  CHECK(-2147483648 < 0 && 0x80000000 > 0 && -1 < 0 && !(-1 < 0u));
  CHECK(sizeof 'a' == 4 && sizeof "ab" "c" == 4 && sizeof L"ab" == 12 && sizeof(long) == 4 && sizeof(short) == 2);
  CHECK(RED == 0 && BLUE == 6 && LAST == 12 && ZERO == 0);
  CHECK((enum colour) hidden(-1) > 0 && (enum sign) hidden(-1) < 0);
  CHECK(_Generic(1 + 1u, int: 0, unsigned: 1) && _Generic((char) 1, char: 1, signed char: 0));
  CHECK(_Generic("", char *: 1, default: 0) && _Generic(1L + 1, long: 1, int: 0) && _Alignof(short[3]) == 2);
}

static void conversions(void) {
  unsigned char byte = hidden(200);
  signed char small = hidden(200);
  short half = hidden(0x18000);
  _Bool flag = hidden(256);
  CHECK(byte == 200 && small == -56 && half == -32768 && flag == 1);
  CHECK(byte + byte == 400 && -byte == -200 && ~byte == -201 && sizeof(byte + byte) == 4 && sizeof(+byte) == 4);
  CHECK((unsigned) small == 0xffffffc8 && (unsigned short) small == 0xffc8 && (char) byte == -56);
  CHECK(to_char(hidden(0x1ff)) == -1 && to_unsigned_short(hidden(-1)) == 65535 && to_bool(hidden(0x100)) == 1);
  CHECK((hidden(1) ? small : 0u) > 0 && sizeof(hidden(1) ? byte : small) == 4);
  CHECK((byte += 100) == 44 && (small -= 100) == 100 && (half--, half) == 32767);
  CHECK(flag++ == 1 && flag == 1 && --flag == 0 && --flag == 1);
  byte = 255;
  CHECK(byte++ == 255 && byte == 0 && --byte == 255 && (byte /= -1) == 1);
  small = -128;
  CHECK((small >>= 1) == -64 && (small /= 2u) == -32 && (small %= 5) == -2);
}

static int calls;
static int count(int result) {
  calls++;
  return result;
}

static void order(void) {
  int a = hidden(2), b, c;
  CHECK((count(0) && count(1)) == 0 && calls == 1);
  CHECK((count(2) || count(1)) == 1 && calls == 2);
  CHECK((count(0) ? count(1) : 7) == 7 && calls == 3);
  CHECK((count(1), count(5)) == 5 && calls == 5);
  CHECK(sizeof count(1) == 4 && (0 && count(1)) == 0 && (1 || count(1)) == 1 && calls == 5);
  CHECK((count(3) * 0) == 0 && (count(3) & 0) == 0 && calls == 7);
  CHECK(1 + a * 3 == 7 && (1 << a + 1) == 8 && (a | 1 ^ 3 & 1) == 2 && 10 - a - 3 == 5 && !a == 0 && !!a == 1);
  b = c = a += 3;
  CHECK(a == 5 && b == 5 && c == 5 && (a < 3 ? 1 : a < 6 ? 2 : 3) == 2);
  CHECK(({ int twice = a * 2; twice + 1; }) == 11);
}

int main(void) {
  literals();
  conversions();
  order();
  return 0;
}
