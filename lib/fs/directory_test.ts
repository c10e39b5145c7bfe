import { assert, assertEquals } from "@std/assert";
import { assertRefused } from "../../tools/testing/refusals.ts";
import { checkImage } from "../image/fsck/mod.ts";
import { Volume } from "../image/volume.ts";
import { Random } from "../support/random.ts";

const EMPTY = new Uint8Array(0);

Deno.test("899 empty files with 8-byte names fit in one directory, which shrinks again as they go", () => {
  const volume = Volume.format();
  const before = volume.space();
  const names = Array.from({ length: 899 }, (_, index) => String(10_000_000 + index));
  for (const name of names) volume.writeFile(name, EMPTY, 6);
  assertRefused(() => volume.writeFile("one-more", EMPTY, 6), "ENOSPC");
  assertEquals(Volume.open(volume.image.slice()).readDir("/"), names);
  for (const name of names) volume.remove(name);
  assertEquals([volume.space(), volume.stat("/").size, checkImage(volume.image)], [before, 0, []]);
});

Deno.test("directories nest as deep as the disk allows", () => {
  const volume = Volume.format();
  for (let depth = 1; depth <= 501; depth++) volume.mkdir("d/".repeat(depth));
  assertRefused(() => volume.mkdir("d/".repeat(502)), "ENOSPC");
  assertEquals(checkImage(volume.image), []);
});

Deno.test("names of all lengths come and go, and where they land does not depend on what is in memory", () => {
  const random = new Random(5);
  const kept = Volume.format();
  kept.writeFile("f", EMPTY, 6);
  kept.mkdir("d");
  const reopened = kept.image.slice();
  const names = new Set<string>();
  for (let step = 0; step < 1500; step++) {
    const fresh = String(step).padEnd(1 + random.below(random.pick([12, 120])), "x");
    const old = random.pick([...names]);
    const growing = step % 500 < 300;
    const action = old === undefined ? "link" : random.pick([growing ? "link" : "remove", "link", "remove", "rename"]);
    for (const volume of [kept, Volume.open(reopened)]) {
      if (action === "link") volume.link("f", `d/${fresh}`);
      else if (action === "rename") volume.rename(`d/${old}`, `d/${fresh}`);
      else volume.remove(`d/${old}`);
    }
    if (action !== "link") names.delete(old);
    if (action !== "remove") names.add(fresh);
  }
  assertEquals(kept.readDir("d"), [...names].sort());
  assert(reopened.every((byte, offset) => byte === kept.image[offset]));
  assertEquals(checkImage(reopened), []);
});
