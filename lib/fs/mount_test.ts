import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { assertRefused } from "../../tools/testing/refusals.ts";
import { imageSector, Mounted } from "../../tools/testing/test_disk.ts";
import { checkImage } from "../image/fsck/mod.ts";
import { Volume } from "../image/volume.ts";
import { SystemError } from "../support/errno.ts";
import type { FileSystemEvent } from "./events.ts";
import { encodeEntries } from "./format/entries.ts";
import { decodeHeader, decodeIndex, encodeHeader, type HeaderFields } from "./format/header.ts";
import { layoutOf, MAX_SECTOR_COUNT, setMark } from "./format/layout.ts";
import { encodeSuperblock } from "./format/superblock.ts";
import type { OpenFile } from "./interface.ts";

const LAYOUT = layoutOf(1024);

/** An image with /f, /d and /d/e, and the means to damage it. */
function sample() {
  const volume = Volume.format();
  volume.writeFile("f", new Uint8Array(300), 6);
  volume.mkdir("d");
  volume.mkdir("d/e");
  const { image } = volume;
  const [f, d, e] = ["f", "d", "d/e"].map((path) => volume.stat(path).number);
  const header = (sector: number) => decodeHeader(imageSector(image, sector))!;
  const edit = (sector: number, changes: Partial<HeaderFields>) =>
    imageSector(image, sector).set(encodeHeader({ ...header(sector), ...changes }));
  return { image, f, d, e, header, edit };
}

Deno.test("an image that cannot be mounted says why", () => {
  const { image } = sample();
  const versioned = (version: number) => image.with(12, version);
  assertStringIncludes(assertRefused(() => Volume.open(versioned(2)), "newer-version"), "format version 2");
  assertRefused(() => Volume.open(versioned(0)), "damaged");
  assertRefused(() => Volume.open(image.with(20, 99)), "damaged");
  assertRefused(() => Volume.open(image.with(4 + LAYOUT.root * 128, 0)), "damaged");
  assertRefused(() => Volume.open(image.slice(0, 70_001)), "cut-off");
  assertRefused(() => Volume.open(image.slice(0, 4)), "unknown-layout");
  assertRefused(() => Volume.open(image.slice().fill(0, 4)), "unknown-layout");
  assertRefused(() => Volume.open(new Uint8Array(0)), "not-an-image");
});

Deno.test("mounting a clean disk reads five sectors and writes none", () => {
  const { disk } = new Mounted(sample().image);
  assertEquals([disk.reads, disk.writes], [5, []]);
});

Deno.test("a garbled journal or a broken chain of orphans leaves the disk readable, but not writable", () => {
  const { image, f } = sample();
  const listsNamedFile = image.slice();
  imageSector(listsNamedFile, 0).set(encodeSuperblock({ version: 1, sectorCount: 1024, firstOrphan: f }));
  for (const damaged of [image.with(4 + LAYOUT.journalStart * 128, 1), listsNamedFile]) {
    const events: FileSystemEvent[] = [];
    assertEquals(new Mounted(damaged, { listener: (event) => events.push(event) }).disk.writes, []);
    assertEquals(events.map(({ action }) => action), ["damage"]);
    const volume = Volume.open(damaged);
    assertEquals(volume.readFile("f").length, 300);
    assertStringIncludes(assertRefused(() => volume.mkdir("x"), "EIO"), "fsck --repair");
  }
});

Deno.test("a damaged header gives EIO, however large it claims to be", () => {
  const damages = [
    { size: 2 ** 32 - 1, height: 4 },
    { height: 1 },
    { pointers: [1] },
    { links: 0 },
    { protection: 8 },
    {
      sector: 5,
    },
  ];
  for (const changes of damages) {
    const { image, f, edit } = sample();
    edit(f, changes);
    assertRefused(() => Volume.open(image).readFile("f"), "EIO");
  }
});

Deno.test("a directory that loops, has two names or lists a name twice gives EIO", () => {
  const { image, d, e, f, header } = sample();
  const withEntries = (...entries: [string, number][]) => {
    imageSector(image, header(d).pointers[0]).set(encodeEntries(entries.map(([name, sector]) => ({ name, sector }))));
    return Volume.open(image);
  };
  for (const above of [d, LAYOUT.root]) assertRefused(() => withEntries(["up", above]).readDir("d/up"), "EIO");
  assertRefused(() => withEntries(["a", e], ["b", e]).readDir("d/a/../b"), "EIO");
  assertRefused(() => withEntries(["a", e], ["a", f]).readDir("d"), "EIO");
  assertRefused(() => withEntries(["..", e]).readDir("d"), "EIO");
});

Deno.test("a sector is never freed twice", () => {
  const { image, f, header, edit } = sample();
  edit(f, { pointers: header(f).pointers.with(1, header(f).pointers[0]) });
  assertStringIncludes(assertRefused(() => Volume.open(image).remove("f"), "EIO"), "freed twice");
});

Deno.test("nothing is read, written or freed through a pointer to a free sector", () => {
  const volume = Volume.format();
  volume.mkdir("d");
  // One more sector would need a higher tree or a longer index, for which the free one is next in line.
  volume.writeFile("d/low", new Uint8Array(26 * 128), 6);
  volume.writeFile("d/high", new Uint8Array(27 * 128 - 1), 6);
  const header = (path: string) => decodeHeader(imageSector(volume.image, volume.stat(path).number))!;
  const [index] = header("d/high").pointers;
  const cases = [
    ["d/low", header("d/low").pointers[25]],
    ["d/high", decodeIndex(imageSector(volume.image, index))[26]],
    ["d/high", index],
    ["d/high", header("d/high").sector],
    ["d/high", header("d").pointers[0]],
    ["d/high", header("d").sector],
  ] as const;
  const uses = [
    (file: OpenFile) => file.read(0, 9999),
    (file: OpenFile) => file.write(0, new Uint8Array(3400)),
    (file: OpenFile) => file.append(new Uint8Array(200)),
    (file: OpenFile) => file.truncate(9999),
    (file: OpenFile) => file.truncate(0),
  ];
  for (const [path, sector] of cases) {
    const image = volume.image.slice();
    setMark(imageSector(image, LAYOUT.mapStart), sector, false);
    const mounted = new Mounted(image), { fs } = mounted;
    const refused = (action: () => unknown) => assertStringIncludes(assertRefused(action, "EIO"), `sector ${sector} `);
    const space = mounted.run(fs.space());
    refused(() => mounted.run(fs.remove(fs.root, path)));
    for (const use of uses) refused(() => mounted.run<unknown>(use(mounted.run(fs.open(fs.root, path, 6)))));
    assertEquals([mounted.disk.writes, mounted.run(fs.space())], [[], space]);
    refused(() => Volume.open(image).readFile(path));
  }
});

Deno.test("a refusal has no stack inside, and has one by the time it reaches the host", () => {
  const { image } = sample();
  const mounted = new Mounted(image);
  assertEquals(assertThrows(() => mounted.run(mounted.fs.stat(mounted.fs.root, "x")), SystemError).stack, undefined);
  assertStringIncludes(assertThrows(() => Volume.open(image).stat("x"), SystemError).stack!, "volume.ts");
});

Deno.test("after the disk fails in a commit, nothing more is written over the journal's record", () => {
  const mounted = new Mounted(sample().image);
  const { fs, disk } = mounted;
  disk.delay = () => {
    if (disk.writes.at(-1)?.sector === LAYOUT.journalStart) throw new Error("the host's disk is full");
    return 0;
  };
  assertThrows(() => mounted.run(fs.remove(fs.root, "f")), Error, "the host's disk");
  disk.delay = () => 0;
  assertRefused(() => mounted.run(fs.mkdir(fs.root, "x")), "EIO");
  assertEquals(Volume.open(disk.image).readDir("/"), ["d"]);
});

Deno.test("a file that fills 64 MiB is removed in one journal record", () => {
  const volume = Volume.format(MAX_SECTOR_COUNT);
  const empty = volume.space();
  volume.writeFile("f", new Uint8Array(64_875_000), 6);
  assert(volume.space().free < 10_000);
  const mounted = new Mounted(volume.image);
  const { fs, disk: { image, writes } } = mounted;
  mounted.run(fs.remove(fs.root, "f"));

  // The power is cut just after the commit, and then just before it.
  const commit = writes.findIndex(({ sector }) => sector === layoutOf(MAX_SECTOR_COUNT).journalStart);
  for (const [cut, names] of [[commit + 1, []], [commit, ["f"]]] as const) {
    for (const { sector, before } of writes.slice(cut).reverse()) imageSector(image, sector).set(before);
    assertEquals(checkImage(image), []);
    const recovered = Volume.open(image);
    assertEquals([recovered.readDir("/"), recovered.space().free === empty.free], [[...names], names.length === 0]);
  }
});
