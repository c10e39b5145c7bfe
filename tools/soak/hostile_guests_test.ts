import { assert } from "@std/assert";
import { brokenPrograms, fuzzedCalls, randomPrograms } from "./hostile_guests.ts";

for (
  const [part, seeds, cases] of [[fuzzedCalls, 12, 15_000], [randomPrograms, 150, 150], [
    brokenPrograms,
    150,
    150,
  ]] as const
) {
  Deno.test(`hostile ${part.name} harm neither the kernel nor a bystander`, () => {
    let done = 0;
    for (let seed = 1; seed <= seeds; seed++) done += part.run(seed);
    assert(done >= cases, `only ${done} cases ran`);
  });
}
