import { assertEquals, assertNotEquals } from "@std/assert";
import { imageSector } from "../../tools/testing/test_disk.ts";
import { compile, Disk, explore, standardParts } from "../../mod.ts";
import { layoutOf } from "../fs/format/layout.ts";
import { withLiveImage } from "./disk.ts";
import { ScratchDisk } from "./explore_disk.ts";

function scribble(scratch: ScratchDisk, sector: number, byte: number): string {
  withLiveImage(scratch.disk, (image) => imageSector(image, sector).fill(byte));
  scratch.onDiskWrite(sector);
  return scratch.writes.at(-1)!.contents;
}

Deno.test("a scratch disk knows its contents whatever the order of writes, finds new damage, and goes back", () => {
  const original = Disk.format({ size: "128K" }), scratch = new ScratchDisk(original, true);
  const first = scribble(scratch, 900, 1), both = scribble(scratch, 901, 2);
  assertEquals(scratch.damage(), undefined);
  scratch.reset();
  assertNotEquals(scribble(scratch, 901, 2), first);
  assertEquals(scribble(scratch, 900, 1), both);

  const lastReserved = layoutOf(1024).dataStart - 1;
  scribble(scratch, lastReserved, 0xff);
  assertEquals(scratch.damage()?.kind, "damage");
  const fromDamaged = new ScratchDisk(scratch.disk, true);
  scribble(fromDamaged, 902, 3);
  assertEquals(fromDamaged.damage(), undefined);
  scratch.reset();
  assertEquals(scratch.disk.bytes(), original.bytes());
});

Deno.test("what the audit misses at shutdown is a leak", () => {
  const standard = standardParts().fileSystem;
  const fileSystem: typeof standard = function* (...pieces) {
    const mounted = yield* standard(...pieces);
    yield* mounted.create(mounted.root, "kept", 6);
    yield* mounted.open(mounted.root, "kept", 4);
    return mounted;
  };
  const options = { programs: { p: compile("int main(void) { return 0; }") }, parts: { fileSystem } };
  assertEquals(explore(Disk.format(), ["p"], options).failure?.kind, "leak");
});
