// testdata/format-1.img was written once, by the first release, and is never made anew: every release must open it.
// The power was cut just after a rename had committed, while a removed file was still open.

import { assertEquals } from "@std/assert";
import { checkImage } from "../../image/fsck/mod.ts";
import { Volume } from "../../image/volume.ts";
import { crc32 } from "./checksum.ts";

const golden = () => Deno.readFileSync(new URL("../../../testdata/format-1.img", import.meta.url));

/** Each file holds this, up to its size. */
const pattern = (size: number) => new Uint8Array(size).map((_, offset) => offset % 251);

const LONGEST_NAME = "é".repeat(60);

const FILES = [
  // path, size, links, protection
  ["/empty", 0, 1, 0],
  ["/low", 3328, 2, 7],
  ["/middle", 3329, 1, 4],
  ["/tall", 106_497, 1, 6],
  ["/outer/inner/low again", 3328, 2, 7],
  ["/outer/renamed", 129, 1, 6],
  [`/outer/${LONGEST_NAME}`, 1, 1, 6],
] as const;

Deno.test("the golden image of format version 1 has not been made anew", () => {
  assertEquals(crc32(golden()), 0x82e00244);
});

Deno.test("the golden image checks clean, recovers and reads whole", () => {
  assertEquals(checkImage(golden()), []);
  const volume = Volume.open(golden());
  assertEquals(volume.readDir("/"), ["empty", "low", "middle", "outer", "tall"]);
  assertEquals(volume.readDir("/outer"), ["inner", "renamed", LONGEST_NAME]);
  assertEquals(volume.stat("/outer/inner").protection, 5);
  for (const [path, size, links, protection] of FILES) {
    const status = volume.stat(path);
    assertEquals([status.size, status.links, status.protection], [size, links, protection]);
    assertEquals(crc32(volume.readFile(path)), crc32(pattern(size)));
  }
  assertEquals(volume.space().free, 73 * 128);

  volume.remove("/tall");
  volume.writeFile("/outer/new", pattern(5000), 6);
  assertEquals(checkImage(volume.image), []);
});
