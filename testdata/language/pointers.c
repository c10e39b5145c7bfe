#include "check.h"

typedef int (*Operation)(int, int);
typedef char Triple[3];

int table[4][5], first, second;
char far[100000];
int tentative, tentative;
extern int late[];

static int add(int a, int b) { return a + b; }
static int subtract(int a, int b) { return a - b; }
static Operation choose(int which) { return which ? add : &subtract; }
static int (*const operations[])(int, int) = {add, subtract};

static int sum(int rows[][5], int count) {
  int total = 0, *p;
  for (p = rows[0]; p < rows[count]; p++) total += *p;
  return total;
}

static int overwrite(int *a, int *b) {
  *a = 1;
  *b = 2;
  return *a;
}

static int overwrite_global(int *p, char *bytes) {
  int before;
  first = 1;
  *p = 0x100;
  before = first;
  bytes[1] = 2;
  return before + first;
}

static int large_frame(int index) {
  char before[40000];
  int between = 7, *where = &between;
  short after[4000];
  before[39999] = 1;
  before[index] = 2;
  after[3999] = 3;
  after[index / 10] = 4;
  return before[hidden(39999)] + before[index] * 10 + after[hidden(3999)] * 100 + after[index / 10] * 1000 + *where * 10000;
}

int main(void) {
  int numbers[5] = {1, 2, 3, 4, 5}, *p = numbers, **pp = &p, i, j;
  Triple triples[4];
  char copy[6], *to = copy;
  const char *from = "hello";

  CHECK(*p++ == 1 && *p == 2 && *++p == 3 && p[-1] == 2 && 1[p] == 4 && **pp == 3);
  CHECK(p - numbers == 2 && numbers - p == -2 && p > numbers && (p -= 2) == numbers && (*p)++ == 1 && *p == 2);
  CHECK(&triples[hidden(3)] - triples == 3 && triples - &triples[hidden(3)] == -3 && sizeof triples == 12);
  CHECK((char *) (&numbers + 1) - (char *) numbers == 20 && numbers[hidden(1) + 2] == 4 && numbers[hidden(4) - 1u] == 4);
  while ((*to++ = *from++)) continue;
  CHECK(same(copy, "hello", 6) && to == copy + 6 && (unsigned char) *"\xfe" == 254 && *"\xfe" == -2);

  for (i = 0; i < 4; i++) {
    for (j = 0; j < 5; j++) table[i][j] = i * j;
  }
  CHECK(sum(table, 4) == 60 && *(*(table + 2) + 3) == 6 && sizeof table[0] == 20);

  CHECK(choose(hidden(1))(5, 3) == 8 && (*choose(hidden(0)))(5, 3) == 2 && (**operations[hidden(1)])(1, 3) == -2);
  CHECK(overwrite(&first, &second) == 1 && overwrite(&first, &first) == 2);
  CHECK(overwrite_global((int *) hidden((int) &first), (char *) hidden((int) &first)) == 0x300);
  far[99999] = 9;
  far[hidden(70000)] = 8;
  CHECK(far[hidden(99999)] == 9 && far[70000] == 8 && tentative == 0 && late[1] == 6);
  CHECK(large_frame(hidden(35000)) == 74321);
  return 0;
}

int late[] = {5, 6};
