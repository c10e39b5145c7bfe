import { assert } from "@std/assert";
import { brokenPrograms, fuzzedCalls, randomPrograms } from "./hostile_guests.ts";

const SHARES = [
  { part: fuzzedCalls, seeds: 16, cases: 5_000 },
  { part: randomPrograms, seeds: 150, cases: 150 },
  { part: brokenPrograms, seeds: 150, cases: 150 },
];

for (const { part, seeds, cases } of SHARES) {
  Deno.test(`hostile ${part.name} harm neither the kernel nor a bystander`, () => {
    let done = 0;
    // A guest that blocks ends its seed early, and which ones do changes with the table of calls.
    for (let seed = 1; seed <= seeds && done < cases; seed++) done += part.run(seed);
    assert(done >= cases, `only ${done} cases ran`);
  });
}
