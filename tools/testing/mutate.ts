// Seeded damage, for tests that feed a reader bad input and expect a clear refusal or a result, never a crash.
import type { Random } from "../../lib/support/random.ts";

/** The text with a few of its words dropped, doubled, swapped for others, or cut off. */
export function mutateText(text: string, random: Random, extraWords: readonly string[]): string {
  const words = text.match(/\w+|\s+|[^]/g)!;
  for (let count = 1 + random.below(4); count > 0; count--) {
    const at = random.below(words.length);
    const change = random.below(10);
    if (change < 3) words.splice(at, 1);
    else if (change < 6) words.splice(at, random.below(2), random.pick(extraWords));
    else if (change < 9) words.splice(at, random.below(2), random.pick(words));
    else words.length = at + 1;
  }
  return words.join("");
}

/** A copy with a few bytes changed, often to extreme values, and sometimes cut off. */
export function mutateBytes(bytes: Uint8Array, random: Random): Uint8Array {
  const copy = bytes.slice();
  for (let count = 1 + random.below(3); count > 0; count--) {
    copy[random.below(copy.length)] = random.pick([0, 1, 0x7f, 0x80, 0xff, random.below(256)]);
  }
  return random.below(8) === 0 ? copy.subarray(0, random.below(copy.length)) : copy;
}
