import { assertEquals } from "@std/assert";
import { Random } from "../support/random.ts";
import { fewestFaults } from "./labs/paging/memory.ts";

/** Tries every victim at every fault. */
function bySearch([page, ...rest]: readonly number[], held: readonly number[], frames: number): number {
  if (page === undefined) return 0;
  if (held.includes(page)) return bySearch(rest, held, frames);
  const choices = held.length < frames ? [[...held, page]] : held.map((_, frame) => held.with(frame, page));
  return 1 + Math.min(...choices.map((next) => bySearch(rest, next, frames)));
}

Deno.test("the optimum that the paging lab shows is the fewest faults of any choice of victims", () => {
  const random = new Random(1);
  for (let round = 0; round < 100; round++) {
    const pages = Array.from({ length: 13 }, () => random.below(6)), frames = 1 + random.below(4);
    assertEquals(fewestFaults(pages, frames), bySearch(pages, [], frames), `${pages} in ${frames} frames`);
  }
});
