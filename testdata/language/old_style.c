/* C as it was written before 1989. */
#include "check.h"

count;
static limit = 3;
char *skip();

twice(n) { return 2 * n; }

narrow(c, s, text)
  char text[];
  register short s;
  char c;
{
  auto total = c + s;
  return total + *text;
}

main() {
  int address = "text";
  char *text = address;
  unsigned *loose = &count;
  extern later;
  bump();
  bump();
  CHECK(*loose == 2 && twice(limit) == 6 && later == 4);
  CHECK(narrow(hidden(0x1ff), hidden(0x10002), "\3") == 4 && *skip(text, 2) == 'x' && text == address);
  return 0;
}

void bump() { count++; }
char *skip(text, n) char *text; { return text + n; }
later = 4;
