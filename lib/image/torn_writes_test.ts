import { assert, assertEquals } from "@std/assert";
import { Disk } from "../api/disk.ts";
import { crc32 } from "../fs/format/checksum.ts";
import { withWriteNote } from "../fs/format/superblock.ts";
import { getWord, getWords, setWord } from "../fs/format/words.ts";
import { equalBytes } from "../support/bytes.ts";
import { finishTornWrite, type ImageWrite, writesForSector } from "./torn_writes.ts";

const offsetOf = (sector: number) => 4 + 128 * sector;

/** The file before the writes, and after each piece that a host with 4 KiB pages makes of them. */
function statesOf(file: Uint8Array, writes: readonly ImageWrite[]): Uint8Array[] {
  const states = [file.slice()];
  for (const { offset, bytes } of writes) {
    for (const end of new Set([Math.min(bytes.length, 4096 - offset % 4096), bytes.length])) {
      states.push(states.at(-1)!.slice());
      states.at(-1)!.set(bytes.subarray(0, end), offset);
    }
  }
  return states;
}

function finished(file: Uint8Array): Uint8Array {
  const image = file.slice();
  finishTornWrite(image);
  return image;
}

function changed(image: Uint8Array, sector: number, from = 0, to = 128): Uint8Array {
  return image.slice().fill(0xab, offsetOf(sector) + from, offsetOf(sector) + to);
}

Deno.test("a sector is old or new wherever the host stops, and wherever it stops while mending", () => {
  const before = Disk.format({ size: "16K" }).bytes();
  for (let sector = 1; sector < 128; sector++) {
    for (const [from, to] of [[0, 128], [0, 124], [124, 128]]) {
      const after = changed(before, sector, from, to);
      const states = statesOf(before, writesForSector(after, sector));
      assertEquals(states.length, sector % 32 === 31 ? 5 : 2);
      assert(equalBytes(states.at(-1)!, after));
      for (const file of states) {
        const image = file.slice(), mending = statesOf(file, finishTornWrite(image));
        assert(equalBytes(image, before) || equalBytes(image, after), `sector ${sector}, bytes ${from}-${to}`);
        assert(equalBytes(mending.at(-1)!, image));
        assert(mending.every((again) => equalBytes(finished(again), image)));
      }
    }
  }
});

Deno.test("the note lies where the manual says, and the library follows it", () => {
  const before = Disk.format().bytes(), after = changed(before, 63);
  const torn = statesOf(before, writesForSector(after, 63))[2];
  assertEquals(getWords(torn, offsetOf(63) + 120, 2), [0xabababab, 0]);
  assertEquals(getWords(torn, 4 + 20, 3), [63, 0xabababab, crc32(new Uint8Array(128).fill(0xab))]);
  assertEquals(getWord(torn, 4 + 124), crc32(torn.subarray(4, 4 + 124)));
  assert(equalBytes(Disk.fromBytes(torn).bytes(), after));
});

Deno.test("a note that Nachos cannot have left is not followed, and fsck reports it", () => {
  const noting = (sector: number) => {
    const image = Disk.format().bytes();
    image.set(withWriteNote(image.subarray(4, 132), { sector, lastWord: 1, checksum: 2 }), 4);
    return image;
  };
  const unsound = noting(31), newer = noting(31);
  unsound[4 + 24]++;
  setWord(newer, 4 + 8, 2);
  setWord(newer, 4 + 124, crc32(newer.subarray(4, 4 + 124)));
  const damaged = [noting(30), noting(1055), noting(0xffffffff), unsound];
  for (const file of [...damaged, newer, noting(31).slice(0, 4000), new Uint8Array(0)]) {
    assert(equalBytes(finished(file), file));
  }
  for (const file of damaged) assertEquals(Disk.fromBytes(file).check().map(({ code }) => code), ["bad-superblock"]);
});
