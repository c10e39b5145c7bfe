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
