import { assert, assertEquals, assertThrows } from "@std/assert";
import { assertRefused } from "../../tools/testing/refusals.ts";
import { Random } from "../support/random.ts";
import { checkImage } from "./fsck/mod.ts";
import { Volume } from "./volume.ts";

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, offset) => byte === b[offset]);
}

Deno.test("a new image is the magic number and its sectors, at any size in range", () => {
  assertEquals([...Volume.format().image.subarray(0, 4), Volume.format().image.length], [
    0xab,
    0x89,
    0x67,
    0x45,
    131_076,
  ]);
  for (const sectors of [63, 524_289, 100.5, NaN]) assertRefused(() => Volume.format(sectors), "bad-option");
  for (const sectors of [64, 1025, 1500]) {
    const volume = Volume.format(sectors);
    assertRefused(() => {
      for (let name = 0;; name++) volume.writeFile(String(name), new Uint8Array(128), 6);
    }, "ENOSPC");
    assert(volume.space().free < 3 * 128);
    assertEquals(checkImage(volume.image), []);
  }
});

Deno.test("writeFile replaces the name, even on a disk with room for one copy, and other links keep the old data", () => {
  const volume = Volume.format();
  volume.writeFile("f", new Uint8Array([1]), 6);
  volume.link("f", "g");
  for (const fill of [2, 3]) volume.writeFile("f", new Uint8Array(100_000).fill(fill), 7);
  assertEquals([volume.readFile("f")[99_999], volume.readFile("g")], [3, new Uint8Array([1])]);
  assertEquals(volume.list("/").map(({ name, links, protection }) => [name, links, protection]), [["f", 1, 7], [
    "g",
    1,
    6,
  ]]);
});

Deno.test("a failure leaves every byte as it was", () => {
  const volume = Volume.format();
  volume.writeFile("f", new Random(1).bytes(50_000), 6);
  volume.mkdir("d");
  const before = volume.image.slice();
  assertRefused(() => volume.writeFile("f", new Uint8Array(200_000).fill(1), 6), "ENOSPC");
  assertRefused(() => volume.writeFile("d", new Uint8Array(1), 6), "EISDIR");
  assertRefused(() => volume.writeFile("f", new Uint8Array(1), 9), "EINVAL");
  assert(isSame(volume.image, before));
  assertEquals(volume.readFile("f"), new Random(1).bytes(50_000));
});

Deno.test("atomically undoes all of a change that throws, and nests", () => {
  const volume = Volume.format();
  volume.atomically(() => {
    volume.mkdir("kept");
    assertThrows(() =>
      volume.atomically(() => {
        volume.rename("kept", "lost");
        volume.rmdir("missing");
      })
    );
    volume.mkdir("kept/too");
  });
  assertEquals(["kept/too", "lost", "lost/x"].map((path) => volume.exists(path)), [true, false, false]);
  assertEquals(checkImage(volume.image), []);
});

Deno.test("the host ignores protection", () => {
  const volume = Volume.format();
  volume.mkdir("d");
  volume.chmod("d", 0);
  volume.writeFile("d/f", new Uint8Array([5]), 0);
  assertEquals([volume.readFile("d/f"), volume.readDir("d")], [new Uint8Array([5]), ["f"]]);
});

Deno.test("bytes may start anywhere in their buffer", () => {
  const shifted = (bytes: Uint8Array) => new Uint8Array([0, ...bytes]).subarray(1);
  const volume = Volume.open(shifted(Volume.format(64).image));
  const bytes = new Random(2).bytes(1000);
  volume.writeFile("f", shifted(bytes), 6);
  assertEquals(volume.readFile("f"), bytes);
});
