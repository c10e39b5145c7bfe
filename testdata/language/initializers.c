#include "check.h"

struct point { int x, y; };
struct shape { char name[4]; struct point corners[2]; union { char letter; int number; } extra; };
struct flexible { int length; short items[]; };

int numbers[] = {1, 2, [5] = 6, 7, [1] = 9};
int grid[2][3] = {1, 2, 3, 4};
int sparse[1000] = {[999] = 1};
int ranged[6] = {[1 ... 4] = 3, [2] = 0};
char text[] = "a\0\"\\\377", exact[2] = "ab", braced[] = {"xy"}, names[][3] = {"a", "bc"};
const char *words[] = {"one", "two" + 1, &text[2]};
int *inside = &grid[1][1] - 1, *literal = (int[]) {7, 8}, distance = &numbers[5] - &numbers[1];
struct shape flat = {"box", 1, 2, 3, 4, 'x'};
struct shape named = {.extra.number = 300, .corners[1] = {.y = 4}, .corners[0].y = 2, 3};
struct point again[2] = {[0] = {1, 2}, [0] = {5}}, from_literal = (struct point) {8, 9};
struct flexible flexible = {2, {10, 20}};
int *member = &flat.corners[1].y, folded = sizeof(int) * 2 + (1 ? 2 : 1 / 0), scalar = {4};
void *self = &self;
int aligned __attribute__((aligned(128))) = 1;

static int counter(void) {
  static int count = 10, *where = &count;
  return ++*where;
}

static void dirty_the_stack(void) {
  volatile int junk[200];
  int i;
  for (i = 0; i < 200; i++) junk[i] = -1;
}

static void statics(void) {
  CHECK(sizeof numbers == 28 && numbers[1] == 9 && numbers[2] == 0 && numbers[6] == 7);
  CHECK(grid[1][0] == 4 && grid[1][2] == 0 && sparse[999] == 1 && sparse[998] == 0);
  CHECK(ranged[0] == 0 && ranged[1] == 3 && ranged[2] == 0 && ranged[4] == 3 && ranged[5] == 0);
  CHECK(sizeof text == 6 && text[2] == 34 && text[3] == 92 && text[4] == -1 && exact[1] == 'b' && sizeof braced == 3);
  CHECK(same(names, "a\0\0bc", 6) && *words[1] == 'w' && *words[2] == '"');
  CHECK(*inside == 4 && literal[1] == 8 && distance == 4 && *member == 4 && folded == 10 && scalar == 4);
  CHECK(flat.extra.letter == 'x' && named.extra.number == 300 && named.corners[1].x == 3 && named.corners[1].y == 4);
  CHECK(again[0].x == 5 && again[0].y == 0 && from_literal.y == 9 && flexible.items[1] == 20 && self == &self);
  CHECK(counter() == 11 && counter() == 12 && hidden((int) &aligned) % 128 == 0);
}

static void locals(int n) {
  int few[30] = {n, [20] = n + 1}, many[] = {1, 2, 3, 4, 5, 6, 7}, empty[2] = {}, i;
  int range[4] = {[0 ... 2] = counter()};
  char line[40] = "hi", odd[] = "abcdef";
  struct point p = {.y = n}, pair[] = {p, {n, n}, [1] = {1}};
  struct shape shape = {"ab", {p}, {.number = n}};
  CHECK(few[0] == n && few[1] == 0 && few[20] == n + 1 && few[29] == 0 && empty[1] == 0);
  CHECK(many[6]++ == 7 && line[1] == 'i' && line[39] == 0 && same(odd, "abcdef", 7));
  CHECK(range[0] == range[2] && range[0] == counter() - 1 && range[3] == 0);
  CHECK(p.x == 0 && pair[0].y == n && pair[1].x == 1 && pair[1].y == 0 && sizeof pair == 16);
  CHECK(shape.name[3] == 0 && shape.corners[0].y == n && shape.corners[1].y == 0 && shape.extra.number == n);
  for (i = 0; i < 2; i++) {
    int *fresh = (int[2]) {i};
    CHECK(fresh[0] == i && fresh[1]++ == 0 && ++(int) {i} == i + 1);
  }
}

int main(void) {
  int round;
  statics();
  for (round = 1; round <= 2; round++) {
    dirty_the_stack();
    locals(hidden(round));
  }
  return 0;
}
