import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { editHeader } from "../../../tools/testing/damage.ts";
import { imageSector } from "../../../tools/testing/test_disk.ts";
import { encodeJournalRecord } from "../../fs/format/journal_record.ts";
import { SystemError } from "../../support/errno.ts";
import { encodeText } from "../../support/text.ts";
import { ClassicVolume } from "../classic/volume.ts";
import { gatherSectors } from "../sectors.ts";
import { Volume } from "../volume.ts";
import { Anatomy } from "./anatomy.ts";
import { diskLines, fileLines, sectorLines } from "./listing.ts";
import { describeDisk } from "./mod.ts";
import { describeSector } from "./sector.ts";

const BIG = new Uint8Array(4000).map((_, index) => index < 16 ? index : 0xee);

function sample() {
  const volume = Volume.format();
  volume.mkdir("/d");
  volume.writeFile("/d/\x1b[2J", encodeText("one\x07\ntwo"), 4);
  volume.writeFile("/big", BIG, 6);
  volume.link("/big", "/d/link");
  return volume;
}

const textOf = (lines: Iterable<string>) => [...lines, ""].join("\n");

Deno.test("a dump shows the fixed parts, then each file once, with names and contents escaped", () => {
  assertEquals(
    textOf(diskLines(Anatomy.of(sample().image))),
    `Nachos disk: 128 KiB, 1024 sectors of 128 bytes

Superblock, sector 0
  version      1
  sectors      1024
  orphans      none

Free map, sector 1
  count        60 used, 964 free
  used         0-56 58 60 62

Journal, sectors 2-19
  state        empty

Directory /
  header       20
  size         128 bytes
  protection   rwx
  links        1
  data         24
  entries
         21    big
         22    d

File /big
  header       21
  size         4,000 bytes
  protection   rw-
  links        2
  index        23 (1 level)
  data         25 27 29 31-32 34 36 38 40 42 44 46 48 50 52 54 56 58 60 62 33 35 37 39 41 43 45 47
               49 51 53 55
  contents
    0000000  00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f  |................|
    0000010  ee ee ee ee ee ee ee ee ee ee ee ee ee ee ee ee  |................|
    *
    0000f90  ee ee ee ee ee ee ee ee ee ee ee ee ee ee ee ee  |................|

Directory /d
  header       22
  size         128 bytes
  protection   rwx
  links        1
  data         30
  entries
         26    \\x1b[2J
         21    link

File /d/\\x1b[2J
  header       26
  size         8 bytes
  protection   r--
  links        1
  data         28
  contents
    | one\\x07
    | two
    (no newline at the end)
`,
  );
});

Deno.test("the description leads to every byte, and accounts for every sector", () => {
  const volume = sample();
  const { files, freeMap, journal } = describeDisk(volume.image);
  assertEquals(files.map(({ path }) => path), ["/", "/big", "/d", "/d/\x1b[2J"]);
  assertEquals(gatherSectors(volume.image.subarray(4), files[1].data, files[1].size), BIG);
  const fixed = Array.from({ length: journal!.sectors[1] + 1 }, (_, sector) => sector);
  const owned = [...fixed, ...files.flatMap(({ header, index, data }) => [header, ...index, ...data])];
  const marked = freeMap.used.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) => first + at)
  );
  assertEquals(owned.sort((a, b) => a - b), marked);
  assertEquals(freeMap.free * 128, volume.space().free);
});

Deno.test("a sector of each role is named and decoded", () => {
  const anatomy = Anatomy.of(sample().image);
  const [big, directory] = [anatomy.find("d/../d//link"), anatomy.find("/d")];
  const expected: [sector: number, ...parts: string[]][] = [
    [0, "Sector 0, track 0: the superblock", "sector count 1024", "|NachosFS"],
    [1, "part of the free map", "last sector  1023", "used         0-"],
    [2, "part of the journal", "in use       no"],
    [big.sector, "the header of /big", "links        2", "size         4000", `pointers     ${big.index[0]}\n`],
    [big.index[0], "an index sector of /big", `pointers     ${big.data.slice(0, 5).join(" ")} `],
    [big.data[31], "data of /big", "offset       3968", "length       32", "ee ee"],
    [directory.data[0], "entries of the directory /d", `${big.sector}    link`, "    \\x1b[2J\n"],
    [1023, "Sector 1023, track 31: free"],
  ];
  for (const [sector, ...parts] of expected) {
    for (const part of parts) assertStringIncludes(textOf(sectorLines(anatomy, sector)), part);
  }
  assertEquals(describeSector(anatomy, big.data[0]).hex.slice(0, 36), "000102030405060708090a0b0c0d0e0feeee");
  assertThrows(() => anatomy.find("/none/x"), SystemError, "no such file");
  assertThrows(() => anatomy.find("/big/x"), SystemError, "not a directory");
});

Deno.test("a committed journal record is shown, and the disk as it will be after it", () => {
  const { image } = sample();
  const { sector } = Anatomy.of(image).find("/big");
  const changed = image.slice();
  editHeader(changed, sector, { protection: 1 });
  image.set(encodeJournalRecord(new Map([[sector, imageSector(changed, sector)]])), 4 + 2 * 128);
  const anatomy = Anatomy.of(image);
  assertEquals(describeDisk(image).journal, { sectors: [2, 19], state: "committed", changes: [sector] });
  assertEquals(describeSector(anatomy, 3).fields, { inUse: true, home: sector });
  assertStringIncludes(textOf(fileLines(anatomy, anatomy.find("/big"))), "protection   --x");
});

Deno.test("a damaged disk is shown with its lost files and leaked sectors", () => {
  const { image } = sample();
  const before = Anatomy.of(image);
  imageSector(image, before.find("/d").sector).fill(0);
  const { damaged, files } = describeDisk(image);
  assertEquals([damaged, files.at(-1)!.path], [true, `#${before.find("/d/\x1b[2J").sector}`]);
  assertEquals(describeSector(Anatomy.of(image), before.find("/d").data[0]).role, "leaked");
});

Deno.test("a classic disk is shown in its own terms", () => {
  const volume = ClassicVolume.format();
  for (const name of ["kept", "gone"]) volume.writeFile(name, encodeText(`${name}\n`), 6);
  volume.remove("gone");
  const anatomy = Anatomy.of(volume.image);
  const text = textOf(diskLines(anatomy));
  assertStringIncludes(text, "Free map, sector 2\n  header       0\n  count        7 used, 1017 free\n");
  assertStringIncludes(
    text,
    "File kept\n  header       5\n  size         5 bytes\n  data         6\n  contents\n    | kept\n",
  );
  assertEquals(describeSector(anatomy, 1).fields, { size: 200, sectorCount: 2, pointers: [3, 4] });
  assertEquals(describeSector(anatomy, 3).entries, [{ name: "kept", header: 5 }, {
    name: "gone",
    header: 7,
    deleted: true,
  }]);
  assertEquals(anatomy.find("/kept").sector, 5);
});
