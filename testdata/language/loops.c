/* What the optimizer does to loops. Each is compiled twice: as it is, and with volatile counters, which stop it. */
#include "check.h"

static int grid[12][11];
static struct { char tag; int value, spare; } rows[12];

#define TWICE(name, ...)                                                          \
  int name(int n) { int i, j, sum = 0; __VA_ARGS__; return sum; }                 \
  int name##_plain(int n) { volatile int i, j; int sum = 0; __VA_ARGS__; return sum; }

TWICE(columns, for (j = 0; j < n; j++) for (i = 0; i < n; i++) sum = sum % 9973 * 3 + grid[i][j])
TWICE(downwards, for (i = n; i > 0; i -= 2) sum += grid[i][10 - i] - rows[i + 1].value)
TWICE(triangle, for (i = 1; i < n; i++) for (j = i; j < n; j++) sum += grid[j - i][i] + (i * 7 - j * 11))
TWICE(two_counters, for (i = 0, j = n; i < j; i++, j--) sum += (i * 5 - (j << 3)) ^ rows[j].value)
TWICE(used_after, for (i = 0;; i++) { sum = i * 11 + n; if (i >= n) break; })
TWICE(stepped_first, i = 0; while (i++ < n) sum += rows[i].value + rows[i - 1].value)
TWICE(skipping, for (i = 0; i < n; i++) { if (i & 1) continue; sum += rows[i].value; })
TWICE(stepped_twice, for (i = 0; i < n; i++) { sum += rows[i].value; if (sum & 4) i++; })
TWICE(one_after_another, for (i = 0; i < n; i++) sum = i * 7; for (j = 0; j < n; j++) sum += (i + j) * 11)
TWICE(entered_midway, i = 0; if (n & 1) goto in; for (; i < n; i++) { sum += n * 7; in: sum += rows[i].value; })
TWICE(many_at_once, for (i = 0; i < n; i++) sum += (i * 7 ^ i * 11 ^ i * 13) + (i * 19 ^ i * 21 ^ i * 23))
TWICE(changing_factor, for (i = j = 0; i < n; i++) { sum += i * 11 + j; j ^= sum; })
TWICE(guarded_division, for (i = 0; i < 4; i++) if (n) sum += 100 / n + i * 11)

#define AGREES(name) CHECK(name(n) == name##_plain(n))

int main(void) {
  int i, n, sum = 0;
  unsigned char narrow;
  for (i = 0; i < 12 * 11; i++) rows[i % 12].value = grid[i / 11][i % 11] = hidden(i * i % 101);
  for (n = 0; n <= 10; n++) {
    AGREES(columns), AGREES(downwards), AGREES(triangle), AGREES(two_counters), AGREES(used_after);
    AGREES(stepped_first), AGREES(skipping), AGREES(stepped_twice), AGREES(one_after_another);
    AGREES(entered_midway), AGREES(many_at_once), AGREES(changing_factor), AGREES(guarded_division);
  }
  for (narrow = hidden(254); narrow != 2; narrow++) sum += narrow * 11;
  CHECK(sum == (254 + 255 + 0 + 1) * 11);
  return 0;
}
