import { assertEquals } from "@std/assert";
import { damagedDisks } from "./damaged_disks.ts";

Deno.test("calls on 400 damaged disks end with a result or a refusal", () => {
  for (let seed = 1; seed <= 20; seed++) assertEquals(damagedDisks.run(seed), 20);
});
