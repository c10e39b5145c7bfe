import { assertEquals } from "@std/assert";
import { encodeText } from "../../support/text.ts";
import { crc32 } from "./checksum.ts";
import { compareNames, decodeEntries, encodeEntries, isValidName, nameBytes } from "./entries.ts";
import { heightFor, treeSectors } from "./header.ts";
import { decodeJournal, encodeJournalRecord } from "./journal_record.ts";
import { layoutOf, MAX_SECTOR_COUNT, SECTOR_SIZE } from "./layout.ts";

Deno.test("the checksum is the standard CRC-32", () => {
  assertEquals(crc32(encodeText("123456789")), 0xcbf43926);
});

Deno.test("the fixed parts lie where the manual says", () => {
  const places = (sectors: number) => {
    const { mapStart, journalStart, root, dataStart } = layoutOf(sectors);
    return [mapStart, journalStart, root, dataStart];
  };
  assertEquals(places(1024), [1, 2, 20, 21]);
  assertEquals(places(MAX_SECTOR_COUNT), [1, 513, 1058, 1059]);
});

Deno.test("a tree gains a level only when it must", () => {
  assertEquals([0, 26, 27, 832, 833, 26_624, 26_625, MAX_SECTOR_COUNT].map(heightFor), [0, 0, 1, 1, 2, 2, 3, 3]);
  assertEquals([0, 26, 27, 33, 832, 833].map(treeSectors), [0, 26, 28, 35, 858, 861]);
});

Deno.test("names are measured and sorted as UTF-8", () => {
  const names = ["B", "a", "ab", "é", "\ufeffx", "\uffee", "😀", "😁"];
  assertEquals(names.toReversed().sort(compareNames), names);
  assertEquals(names.map(nameBytes), names.map((name) => encodeText(name).length));
  const decoded = decodeEntries(encodeEntries(names.map((name, sector) => ({ name, sector }))));
  assertEquals(decoded.entries.map(({ name }) => name), names);
});

Deno.test("what cannot be a name", () => {
  assertEquals(["", ".", "..", "a/b", "a\0", "\ud800", "é".repeat(61)].filter(isValidName), []);
  assertEquals(["...", " ", "\n", "é".repeat(60)].every(isValidName), true);
});

Deno.test("an entry that runs past its sector, or junk after the last, is noticed", () => {
  const sector = encodeEntries([{ name: "a", sector: 30 }]);
  assertEquals([sector, sector.with(0, 124), sector.with(127, 1)].map((bytes) => decodeEntries(bytes).intact), [
    true,
    false,
    false,
  ]);
});

Deno.test("a journal record with any bit flipped, or aimed at the journal or past the disk, is garbled", () => {
  const layout = layoutOf(1024);
  const stateOf = (record: Uint8Array) => {
    const journal = new Uint8Array(layout.journalSectors * SECTOR_SIZE);
    journal.set(record);
    return decodeJournal(journal, layout).state;
  };
  const recordFor = (home: number) => encodeJournalRecord(new Map([[home, new Uint8Array(SECTOR_SIZE).fill(7)]]));
  const record = recordFor(40);
  assertEquals(stateOf(record), "committed");
  for (let bit = 0; bit < record.length * 8; bit++) {
    assertEquals(stateOf(record.with(bit >> 3, record[bit >> 3] ^ 1 << bit % 8)), "garbled");
  }
  assertEquals(
    [layout.journalStart, layout.root - 1, 1024].map((home) => stateOf(recordFor(home))),
    Array(3).fill("garbled"),
  );
});
