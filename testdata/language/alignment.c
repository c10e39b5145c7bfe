#include "check.h"

#define OFFSET(type, member) __builtin_offsetof(type, member)

struct point { int x, y; };
struct __attribute__((packed)) header { char tag; int size; short words[2]; struct point at; long long big; int *link; };
struct one { char a; int b __attribute__((packed)); short c; };
struct bits { char a : 3; unsigned b : 32; long long c : 60; } __attribute__((packed));
struct wide { char a; _Alignas(16) char b; };
typedef struct { char a; } __attribute__((aligned(8))) padded;
typedef int loose __attribute__((aligned(1)));
enum __attribute__((packed)) small { LOW = -1, HIGH = 100 };
enum large { HUGE = 1LL << 40 };

#pragma pack(push, 2)
struct two { char a; int b; unsigned c : 20, d : 20; };
_Pragma("pack(pop)")
struct plain { char a; int b; };

_Static_assert(sizeof(struct header) == 29 && _Alignof(struct header) == 1 && OFFSET(struct header, at.y) == 13, "");
_Static_assert(sizeof(struct one) == 8 && OFFSET(struct one, b) == 1 && sizeof(struct bits) == 12, "");
_Static_assert(sizeof(struct wide) == 32 && sizeof(padded) == 8 && sizeof(enum small) == 1 && sizeof HUGE == 8, "");
_Static_assert(sizeof(struct two) == 12 && _Alignof(struct two) == 2 && sizeof(struct plain) == 8, "");

static int target;
static struct header headers[2] = {{1, 2, {3, 4}, {5, 6}, 7, &target}, {.link = &target + 1}};

static int area(struct point p) { return p.x * p.y; }
static int second(int first, padded p, struct header h) { return first + p.a + h.at.y; }

static void packed_members(void) {
  struct header *h = headers + hidden(0), copy = {.at = {8, hidden(9)}};
  CHECK(h->size == 2 && h->words[hidden(1)] == 4 && area(h->at) == 30 && h->link == &target && h[1].link == &target + 1);
  h[1].big = -0x123456789;
  h[1].at = copy.at;
  h[1].size -= 0x01020304;
  copy = h[1];
  CHECK(copy.big == -0x123456789 && copy.at.y == 9 && copy.size == -0x01020304 && second(1, (padded) {2}, copy) == 12);

  struct bits b = {-1, 0x87654321, hidden(-5)};
  b.b++;
  CHECK(b.a == -1 && b.b == 0x87654322 && b.c == -5 && same(&b, "\x17\x19\x2a\x3b", 4));

  _Alignas(4) char bytes[8] = {0, 1, 2, 3, 4};
  CHECK(*(loose *) (bytes + hidden(1)) == 0x04030201);
}

int main(void) {
  static char far __attribute__((aligned(256)));
  _Alignas(128) char local = 1;
  packed_members();
  CHECK(hidden((int) &far) % 256 == 0 && hidden((int) &local) % 128 == 0 && __alignof__(far) == 256);
  return 0;
}
