import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import fc from "fast-check";
import { imageFuzz } from "../../../tools/soak/image_fuzz.ts";
import { damaged, editHeader, fillUp, headerOf, randomNativeImage } from "../../../tools/testing/damage.ts";
import { imageSector } from "../../../tools/testing/test_disk.ts";
import { hostileImages } from "../../../tools/testing/hostile_images.ts";
import { Disk } from "../../api/disk.ts";
import { decodeEntries, encodeEntries } from "../../fs/format/entries.ts";
import { encodeHeader } from "../../fs/format/header.ts";
import { encodeJournalRecord } from "../../fs/format/journal_record.ts";
import { layoutOf, setMark } from "../../fs/format/layout.ts";
import { encodeSuperblock } from "../../fs/format/superblock.ts";
import { ImageError } from "../../fs/image_error.ts";
import { Random } from "../../support/random.ts";
import { Anatomy } from "../dump/anatomy.ts";
import { chartOf } from "../dump/chart.ts";
import { gatherSectors } from "../sectors.ts";
import { Volume } from "../volume.ts";
import { blankHeader } from "./headers.ts";
import { checkImage, inspectImage, repairImage } from "./mod.ts";
import { LISTED_PER_KIND } from "./problems.ts";

const LAYOUT = layoutOf(1024);
const bytes = (length: number) => new Random(length).bytes(length);

/** Gives every entry of a directory a name that is not allowed, or else takes the named ones out. */
function spoilEntries(volume: Volume, directory: string, gone?: string[]) {
  for (const sector of headerOf(volume.image, volume.stat(directory).number).pointers.filter(Boolean)) {
    const contents = imageSector(volume.image, sector);
    const entries = decodeEntries(contents).entries.map(({ name, sector }) => ({ name: gone ? name! : ".", sector }));
    contents.set(encodeEntries(entries.filter(({ name }) => !gone?.includes(name))));
  }
}

Deno.test("a committed journal record is replayed in memory, and is no problem", () => {
  const volume = Volume.format();
  const image = volume.image.slice();
  volume.mkdir("/d");
  const all = Array.from({ length: 1024 }, (_, sector) => sector);
  const changed = all.filter((sector) =>
    (sector < LAYOUT.journalStart || sector >= LAYOUT.root) &&
    imageSector(image, sector).join() !== imageSector(volume.image, sector).join()
  );
  const record = encodeJournalRecord(new Map(changed.map((sector) => [sector, imageSector(volume.image, sector)])));
  image.set(record, 4 + 128 * LAYOUT.journalStart);
  imageSector(image, LAYOUT.root).set(imageSector(volume.image, LAYOUT.root)); // Half installed.

  const before = image.slice();
  const { problems, directories, notes } = inspectImage(image);
  assertEquals([problems, directories], [[], 2]);
  assertStringIncludes(notes[0], "journal");
  assertEquals(image, before);

  setMark(imageSector(image, LAYOUT.mapStart), 900, true); // The record replaces this sector, so it does not count.
  assertEquals(checkImage(image), []);
});

Deno.test("a file removed while open is no problem, and counts as free", () => {
  const volume = Volume.format();
  volume.writeFile("/open", bytes(5000), 6);
  const firstOrphan = volume.stat("/open").number;
  spoilEntries(volume, "/", ["open"]);
  editHeader(volume.image, firstOrphan, { links: 0 });
  imageSector(volume.image, 0).set(encodeSuperblock({ version: 1, sectorCount: 1024, firstOrphan }));
  const { problems, files, used, notes } = inspectImage(volume.image);
  assertEquals([problems, files, notes], [[], 0, ["the next mount will free 1 file removed while open"]]);
  assertEquals((1024 - used) * 128, Volume.open(volume.image.slice()).space().free);
});

Deno.test("a header in a free sector, or in a file's data, is not a lost file", () => {
  const volume = Volume.format();
  volume.writeFile("/forged", bytes(128), 6);
  const [data] = headerOf(volume.image, volume.stat("/forged").number).pointers;
  for (const sector of [data, 900]) imageSector(volume.image, sector).set(encodeHeader(blankHeader("file", sector)));
  assertEquals(checkImage(volume.image), []);
});

Deno.test("on a full disk, a lost file goes where there is room for its name", () => {
  const volume = Volume.format();
  volume.writeFile("/thesis", bytes(50_000), 4);
  const name = `/#${volume.stat("/thesis").number}`;
  fillUp(volume, "/_");
  assertEquals(volume.space().free, 0);
  spoilEntries(volume, "/", ["thesis"]);
  const { image, notes } = repairImage(volume.image);
  assertEquals(notes, [`made ${name}`]);
  assertEquals(Volume.open(image).readFile(name), bytes(50_000));
  assertEquals(Volume.open(image).stat(name).protection, 4);
});

Deno.test("with no room for their numbers, lost files get short names, and none is cut", () => {
  const volume = Volume.format();
  for (const name of "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKL") volume.writeFile(name, bytes(10), 6);
  fillUp(volume, "/");
  const sizesIn = (disk: Volume) => disk.readDir("/").map((name) => disk.stat(name).size).sort();
  const sizes = sizesIn(volume);
  spoilEntries(volume, "/");
  const { image, notes } = repairImage(volume.image);
  assertEquals(sizesIn(Volume.open(image)), sizes);
  assertEquals(notes.filter((note) => !/^made \/\w$/.test(note)), []);
});

Deno.test("with no room even for short names, the largest lost file is cut, and the repair says so", () => {
  const volume = Volume.format();
  const names = Array.from({ length: 100 }, (_, index) => `f${index}`);
  for (const name of names) volume.writeFile(name, bytes(name === "f7" ? 2000 : 10), 6);
  const { number } = volume.stat("f7");
  spoilEntries(volume, "/", names);
  const root = headerOf(volume.image, LAYOUT.root);
  for (const sector of root.pointers.filter(Boolean)) {
    setMark(imageSector(volume.image, LAYOUT.mapStart), sector, false);
  }
  editHeader(volume.image, LAYOUT.root, { size: 0, pointers: [] });
  const full = Volume.open(volume.image);
  fillUp(full, "/_");

  const { image, notes, changes, files } = repairImage(full.image);
  assertEquals(files, 100 + full.readDir("/").length);
  const cut = changes.filter(({ change }) => change.includes("size"));
  assertEquals(cut.map(({ path }) => Volume.open(image).stat(path).number), [number]);
  assertEquals(notes.filter((note) => note.startsWith(`the disk is full: cut ${cut[0].path} to`)).length, 1);
});

Deno.test("on a full disk, a file that has another's pointers is cut, whichever is found first", () => {
  for (const names of [["/sound", "/twin"], ["/twin", "/sound"]]) {
    const volume = Volume.format();
    for (const name of names) volume.writeFile(name, bytes(name === "/sound" ? 3000 : 0), 6);
    fillUp(volume, "/_");
    const { size, pointers } = headerOf(volume.image, volume.stat("/sound").number);
    editHeader(volume.image, volume.stat("/twin").number, { size, pointers });
    const { image, notes } = repairImage(volume.image);
    assertEquals(notes, ["the disk is full: cut /twin to 0 bytes"]);
    assertEquals(Volume.open(image).readFile("/sound"), bytes(3000));
  }
});

/** One of the two index pointers of /a leads to the first index sector of /b. */
function withSharedIndex(slot: number, isFull: boolean) {
  const volume = Volume.format();
  volume.writeFile("/a", bytes(33 * 128), 6);
  volume.writeFile("/b", bytes(64 * 128), 6);
  if (isFull) fillUp(volume, "/_");
  const [a, b] = ["/a", "/b"].map((path) => headerOf(volume.image, volume.stat(path).number));
  editHeader(volume.image, a.sector, { pointers: a.pointers.with(slot, b.pointers[0]) });
  const repair = repairImage(volume.image);
  assertEquals(headerOf(repair.image, b.sector), b);
  const repaired = Volume.open(repair.image);
  assertEquals(repaired.readFile("/b"), bytes(64 * 128));
  return { repaired, changed: repair.changes.map(({ path }) => path) };
}

Deno.test("a file whose pointer leads into a sound one gets none of its data", () => {
  const { repaired, changed } = withSharedIndex(1, false);
  assertEquals(repaired.readFile("/a"), bytes(33 * 128).slice(0, 32 * 128));
  assertEquals(repaired.readFile("/lost+found/fragments").slice(128), bytes(33 * 128).slice(32 * 128));
  assertEquals(changed, ["/", "/a", "/lost+found", "/lost+found/fragments"]);
});

Deno.test("of two files that share a sector and have no flaw, both are named, whichever is wrong", () => {
  for (const [wrong, sound] of [["/a", "/b"], ["/b", "/a"]]) {
    const disk = Disk.format();
    for (const path of ["/a", "/b"]) disk.writeFile(path, bytes(path === sound ? 1000 : 900));
    const image = disk.bytes(), stolen = headerOf(image, disk.stat(sound).number).pointers[2];
    editHeader(image, disk.stat(wrong).number, {
      pointers: headerOf(image, disk.stat(wrong).number).pointers.with(3, stolen),
    });
    const repair = repairImage(image);
    const doubted = repair.changes.filter(({ change }) => change.includes("may not be its own")).map(({ path }) =>
      path
    );
    assertEquals([doubted, Disk.fromBytes(repair.image).readFile(sound)], [["/a", "/b"], bytes(1000)]);
  }
});

Deno.test("with no room in /lost+found, loose sectors go back to the one file that lacks them", () => {
  for (const slot of [0, 1]) {
    const { repaired, changed } = withSharedIndex(slot, true);
    assertEquals([repaired.readFile("/a"), changed], [bytes(33 * 128), ["/a"]]);
  }
});

Deno.test("every file that changes is named, however many there are", () => {
  const volume = Volume.format();
  const paths = Array.from({ length: 2 * LISTED_PER_KIND }, (_, index) => `/f${index}`);
  for (const path of paths) volume.writeFile(path, bytes(10), 6);
  for (const { number } of paths.map((path) => volume.stat(path))) editHeader(volume.image, number, { size: 200 });
  const { changes } = repairImage(volume.image);
  assertEquals(changes, paths.map((path) => ({ path, change: "its size went from 200 to 128" })));
});

Deno.test("the library mends a flipped version by force, and tells of each change", () => {
  const volume = Volume.format();
  volume.writeFile("/f", bytes(10), 6);
  editHeader(volume.image, volume.stat("/f").number, { links: 5 });
  volume.image[13] = 1;
  assertThrows(() => Disk.fromBytes(volume.image), ImageError, "version 257");
  const disk = Disk.fromBytes(volume.image, { force: true });
  const changes: unknown[] = [];
  const problems = disk.repair({ force: true, onChange: (change) => changes.push(change) });
  assertEquals(problems.map(({ code }) => code), ["bad-version", "wrong-link-count"]);
  assertEquals([changes, disk.readFile("/f")], [[{ path: "/f", change: "its header was corrected" }], bytes(10)]);
});

Deno.test("after random damage the repair settles, and files that were not hit keep their contents", () => {
  const contentsOf = (disk: Anatomy, sector: number) => {
    const file = disk.files.get(sector);
    return file && gatherSectors(disk.sectors, file.data, file.size);
  };
  let compared = 0;
  const property = fc.property(fc.integer(), fc.integer({ min: 1, max: 3 }), (seed, blows) => {
    const random = new Random(seed);
    const sound = randomNativeImage(random);
    const image = damaged(sound, random, blows);
    let repair;
    try {
      repair = repairImage(image);
    } catch (error) {
      // Only the loss of the superblock can leave nothing to check.
      return error instanceof ImageError && imageSector(image, 0).join() !== imageSector(sound, 0).join();
    }
    assertEquals(checkImage(repair.image), []);
    assert(repairImage(repair.image).image === repair.image);

    if (blows > 1 || repair.notes.some((note) => note.startsWith("the disk is full"))) return;
    const [before, after] = [Anatomy.of(sound), Anatomy.of(repair.image)];
    for (const { kind, sector, index, data } of before.files.values()) {
      const wasHit = (part: number) => imageSector(image, part).some((byte, at) => byte !== before.read(part)[at]);
      if (kind === "directory" || [sector, ...index, ...data].some(wasHit)) continue;
      assertEquals(contentsOf(after, sector), contentsOf(before, sector));
      compared++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  assert(compared > 200);
});

Deno.test("every reader of images survives the fuzzer's first seeds", () => {
  for (let seed = 1; seed <= 10; seed++) imageFuzz.run(seed);
});

Deno.test("hostile images give a short report and no more data than their size, and can be repaired", () => {
  for (const [name, image] of hostileImages(6000)) {
    const anatomy = Anatomy.of(image);
    const described = [...anatomy.files.values()].reduce((sum, { data, index }) => sum + data.length + index.length, 0);
    assert(described <= 2 * 6000, name);
    assert(chartOf(anatomy).legend.length < 40, name);
    const { problems, notes, image: repaired } = repairImage(image);
    assert(problems.length > LISTED_PER_KIND && problems.length + notes.length < 10 * LISTED_PER_KIND, name);
    assert(problems.some(({ message }) => /\(\d+ more like this\)$/.test(message)), name);
    assertEquals(checkImage(repaired), [], name);
  }
});
