// The ways of using memory that a student's own policy is measured on. Each moves on to other data half way through, so
// that it does not pay to keep old pages for ever.
import { Random } from "nachos/lab";
import type { Reference } from "./memory.ts";

export const FRAMES = 16;

export interface Workload {
  readonly story: string;
  references(): Reference[];
}

/** Two pages of code are used between any two pages of data. */
function workload(
  story: string,
  half: (use: (page: number, writes?: boolean) => void, random: Random) => void,
): Workload {
  return {
    story: `in ${FRAMES} frames, with 2 pages of code: ${story}; then the same on other data`,
    references(): Reference[] {
      const references: Reference[] = [], random = new Random(1);
      for (const base of [1000, 2000]) {
        half((page, writes) => {
          references.push({ process: 1, page: 0 }, { process: 1, page: 1 }, { process: 1, page: base + page, writes });
        }, random);
      }
      return references;
    },
  };
}

export const LOOPS = workload("read 18 pages in order, 30 times", (use) => {
  for (let at = 0; at < 18 * 30; at++) use(at % 18);
});

export const SCANS = workload("20 times, work on the same 8 pages, and then read 12 new ones once", (use, random) => {
  for (let round = 0; round < 20; round++) {
    for (let step = 0; step < 40; step++) use(random.below(8));
    for (let page = 0; page < 12; page++) use(8 + 12 * round + page);
  }
});

export const WRITES = workload("use 24 pages at random, 600 times, of which the same 8 are written", (use, random) => {
  for (let step = 0; step < 600; step++) {
    const page = random.below(24);
    use(page, page < 8);
  }
});

/** So many numbers fit in a page. */
const WORDS = 32;
const SIDE = 16, KEYS = 1024;

/** Written out here and not compiled, so that the marks do not depend on the compiler. */
export const PROGRAMS = workload("multiply two matrices, sort an array, and search in it", (use) => {
  const touch = (word: number, writes?: boolean): void => use(Math.floor(word / WORDS), writes);
  const [a, b, product, keysAt] = [0, 1, 2, 3].map((index) => index * SIDE * SIDE);
  for (let cell = 0; cell < SIDE * SIDE; cell++) {
    const column = cell % SIDE;
    for (let k = 0; k < SIDE; k++) for (const word of [a + cell - column + k, b + k * SIDE + column]) touch(word);
    touch(product + cell, true);
  }

  const keys = Array.from({ length: KEYS }, (_, index) => index * 271 % KEYS);
  const key = (index: number): number => (touch(keysAt + index), keys[index]);
  (function sort(low: number, high: number): void {
    if (low >= high) return;
    const pivot = key(low + high >> 1);
    let left = low, right = high;
    while (left <= right) {
      while (key(left) < pivot) left++;
      while (key(right) > pivot) right--;
      if (left > right) break;
      [keys[left], keys[right]] = [keys[right], keys[left]];
      for (const index of [left++, right--]) touch(keysAt + index, true);
    }
    sort(low, right);
    sort(left, high);
  })(0, KEYS - 1);

  for (let round = 0; round < 100; round++) {
    for (let low = 0, high = KEYS - 1; low < high;) {
      const middle = low + high >> 1;
      if (key(middle) < round * 271 % KEYS) low = middle + 1;
      else high = middle;
    }
  }
});
