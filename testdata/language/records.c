#include "check.h"

struct point { int x, y; };
struct padded { char a; int b; short c; };
struct odd { char bytes[7]; };
struct large { int words[20]; };
struct node { struct node *next; int value; };
union word { unsigned whole; unsigned char bytes[4]; };
struct tagged { int tag; union { int number; struct { short low, high; }; }; };
struct flexible { short length; char text[]; };
struct flags { unsigned ready : 1; int level : 3; unsigned : 0; unsigned wide : 32; char small : 2; _Bool on : 1; };
struct mixed { char a; int b : 16; short c : 9; int : 5; char d; };

static struct point moved(struct point p, int by) {
  p.x += by;
  p.y += by;
  return p;
}

static struct odd reversed(char before, struct odd in, char after) {
  struct odd out;
  int i;
  for (i = 0; i < 7; i++) out.bytes[i] = in.bytes[6 - i] + before - after;
  return out;
}

static struct large doubled(int unused, struct large in, struct point last) {
  int i;
  for (i = 0; i < 20; i++) in.words[i] *= 2;
  in.words[0] = last.y;
  return in;
}

static void layout(void) {
  union word word;
  struct tagged tagged;
  CHECK(sizeof(struct padded) == 12 && (int) &((struct padded *) 0)->c == 8 && sizeof(struct odd[2]) == 14);
  CHECK(sizeof(struct flexible) == 2 && sizeof(struct flags) == 12 && sizeof(struct mixed) == 8);
  CHECK(__builtin_offsetof(struct large, words[3]) == 12 && __builtin_offsetof(struct mixed, d) == 6);
  word.whole = 0x01020304;
  word.bytes[1] = 0;
  CHECK(word.bytes[0] == 4 && word.whole == 0x01020004);
  tagged.number = 0x50006;
  CHECK(tagged.low == 6 && tagged.high == 5 && sizeof tagged == 8);
}

static void bit_fields(void) {
  struct flags f = {1, -2, 0xffffffff, 1, 1};
  static struct mixed m = {1, -3, 255, 4};
  CHECK(f.ready == 1 && f.level == -2 && f.wide == 0xffffffff && f.small == 1 && f.on == 1);
  CHECK((f.level = hidden(13)) == -3 && f.ready == 1 && f.ready++ == 1 && f.ready == 0 && f.level == -3);
  CHECK(f.ready - 1 < 0 && f.wide - 1 > 0 && (f.ready = 0) - 1 < 0 && ++f.small == -2 && (f.on = hidden(2)) == 1);
  CHECK(same(&m, "\1\xfd\xff\0\xff\0\4", 7) && (m.c += 1) == -256 && m.b == -3 && m.d == 4);
}

static void copies(void) {
  struct point a = {1, 2}, b, c;
  struct odd odds[2] = {{""}, {"abcdefg"}};
  struct large large = {{0, 1, [19] = 21}}, other;
  struct node last = {0, 2}, head = {&last, 1};
  c = b = a;
  CHECK(c.y == 2 && moved(a, 10).x == 11 && a.x == 1 && (hidden(0) ? a : moved(b, 1)).y == 3 && (0, a).y == 2);
  a = moved(moved(a, 1), moved(a, 1).y);
  CHECK(a.x == 5 && a.y == 6);
  a = (struct point) {a.y, a.x};
  CHECK(a.x == 6 && a.y == 5);
  odds[0] = reversed(3, odds[1], 2);
  CHECK(same(odds, "hgfedcbabcdefg", 14));
  other = doubled(0, large, a);
  CHECK(other.words[0] == 5 && other.words[19] == 42 && large.words[19] == 21 && doubled(0, other, a).words[1] == 4);
  CHECK(head.next->value == 2 && !head.next->next);
}

int main(void) {
  layout();
  bit_fields();
  copies();
  return 0;
}
