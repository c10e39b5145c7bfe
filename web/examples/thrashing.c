// The same sum, twice, on a machine with only 16 frames.
// A row is one page. Going down the columns touches all 32
// before it comes back to any. Watch Memory at a slow speed,
// then try 48 frames under Settings.
#include <nachos.h>
#include <stdio.h>

int table[32][32];

int main(void) {
  int sum = 0, start = Ticks();
  for (int row = 0; row < 32; row++)
    for (int column = 0; column < 32; column++)
      sum += ++table[row][column];
  printf("along the rows:   %8d ticks\n", Ticks() - start);

  start = Ticks();
  for (int column = 0; column < 32; column++)
    for (int row = 0; row < 32; row++)
      sum += ++table[row][column];
  printf("down the columns: %8d ticks\n", Ticks() - start);
  return sum != 3 * 32 * 32;
}
