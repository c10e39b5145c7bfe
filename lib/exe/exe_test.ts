import { assert, assertEquals, assertThrows } from "@std/assert";
import { coffFile, elfFile, SECTIONS } from "../../tools/testing/executables.ts";
import { mutateBytes } from "../../tools/testing/mutate.ts";
import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { encodeText } from "../support/text.ts";
import { toNoff } from "../courses/convert.ts";
import { abiOf } from "../courses/releases.ts";
import { parseExecutable } from "./convert.ts";
import { ExecutableError, extentsOf, symbolAt } from "./executable.ts";
import { listExecutable } from "./listing.ts";
import { encodeNoff, isNoff, parseNoff } from "./noff.ts";

const MAGIC = 0xbadfad;
const JUNK = -559038737;
const extents = (file: Uint8Array) =>
  extentsOf(parseNoff(file).segments).map(({ name, address, size }) => `${name} ${address}+${size}`);

function noffOf(code: number[], headerSize: 40 | 52): Uint8Array {
  const empty = Array(headerSize === 40 ? 2 : 3).fill([JUNK, JUNK, 0]).flat();
  return wordsToBytes([MAGIC, 0, headerSize, 4 * code.length, ...empty, ...code]);
}

const SYMBOLS = [{ name: "__start", address: 0 }, { name: "größe", address: 24 }];
const withTrailer = () =>
  encodeNoff(parseExecutable(coffFile()).segments, "native", { abi: "native", isBinding: true, symbols: SYMBOLS });

Deno.test("NOFF is read with either header, in either byte order, with gaps and junk", () => {
  const long = wordsToBytes([MAGIC, 0, 52, 4, 200, 60, 4, 100, 56, 4, 300, JUNK, 12_000_000, 1, 2, 3]);
  assertEquals(extents(long), ["code 0+4", "read-only data 100+4", "data 200+4", "bss 300+12000000"]);
  assertEquals([parseNoff(long).segments.readOnly.bytes[0], parseNoff(long).segments.data.bytes[0]], [2, 3]);

  const short = wordsToBytes([MAGIC, 0, 40, 4, 4, 44, 4, 8, JUNK, 16, 1, 2]);
  const bigEndian = short.map((_, index) => short[index < 40 ? index ^ 3 : index]);
  assertEquals(extents(short), ["code 0+4", "data 4+4", "bss 8+16"]);
  assertEquals(parseNoff(bigEndian), parseNoff(short));
  assertEquals(extents(concatBytes([noffOf([0], 52), encodeText("padding")])), ["code 0+4"]);
  assertEquals([long, bigEndian, coffFile(), long.subarray(0, 3)].map(isNoff), [true, true, false, false]);
});

Deno.test("the numbering follows from the header and the stubs", () => {
  const abi = (headerSize: 40 | 52, ...calls: number[]) =>
    abiOf(parseNoff(noffOf(calls.flatMap((call) => [0x24020000 | call, 0xc, 0x03e00008, 0]), headerSize)));
  assertEquals(abi(40, 0, 1, 2, 3, 4, 5), "3.4");
  assertEquals(abi(40, 0, 42, 1, 2, 13), "native");
  assertEquals(abi(52, 0, 1, 2, 3, 4, 5), "native");
  assertEquals(abi(52, 0, 42, 1, 2, 14, 3, 12, 13, 15, 16), "4.1");
  assertEquals(abi(52, 0, 42, 1, 2, 14, 3, 12, 13, 15), "native");
  assertEquals(abi(52, 0, 42, 1, 2, 13, 3, 12, 14, 15, 16), "native");
});

Deno.test("the trailer carries the numbering and the symbols", () => {
  const { abi, hasNativeTrailer, symbols, segments } = parseNoff(withTrailer());
  assertEquals([abi, hasNativeTrailer, symbols], ["native", true, SYMBOLS]);
  assertEquals([-1, 0, 23, 24, 99].map((address) => symbolAt(symbols, address)?.address), [undefined, 0, 0, 24, 24]);
  assertEquals([...withTrailer().subarray(80, 92)], [...encodeText("NTRL"), 0, 0, 1, 0, 2, 0, 0, 0]);

  const old = encodeNoff(segments, "3.4", { abi: "3.4", symbols: [] });
  assertEquals([parseNoff(old).abi, parseNoff(old).hasNativeTrailer, viewOf(old).getUint32(8, true)], [
    "3.4",
    false,
    40,
  ]);
  assertEquals(extents(old), ["code 0+24", "data 24+4", "bss 28+8"]);
});

Deno.test("COFF and ELF convert to the same NOFF, without gaps", () => {
  const noff = toNoff(coffFile());
  assertEquals(extents(noff), ["code 0+12", "read-only data 12+12", "data 24+4", "bss 28+8"]);
  assertEquals(noff.subarray(52), wordsToBytes([...SECTIONS[0].words, 0x11111111, 0, 0, 0x22222222]));
  assertEquals([toNoff(elfFile()), toNoff(noff)], [noff, noff]);
  const overlapping = [...SECTIONS, { name: ".sbss", address: 28, words: [0, 0, 0] }, {
    name: ".odd",
    address: 0,
    words: [],
  }];
  assertEquals(extents(toNoff(coffFile(overlapping))).at(-1), "bss 28+12");
});

Deno.test("a file that is no program is called what it is", () => {
  const header = (...words: number[]) => wordsToBytes([MAGIC, ...words, 0, 0, 0, 0]);
  const asNoff: [Uint8Array, string][] = [
    [new Uint8Array(), "an empty file"],
    [encodeText("int main() {}\r\n"), "a text file"],
    [coffFile(), "a COFF file"],
    [elfFile(), "an ELF file"],
    [new Uint8Array(100), "not a NOFF program"],
    [header(0, 44, 4, 0, 0, 0, 0, 0, 0), "claims 44 bytes"],
    [header(0, 40, 0, 0, 0, 0, 0, 0, 0), "has no code"],
    [header(4, 40, 4, 0, 0, 0, 0, 0, 0), "Nachos starts at 0"],
    [header(0, 40, 8, 4, 48, 4, 0, 0, 0), "its data overlaps its code"],
    [header(0, 40, 4, 0, 0, 0, 4, 0, 1 << 24), "does not fit in the 16 MiB"],
    [header(0, 40, 4, -4, 44, 4, 0, 0, 0), "does not fit in the 16 MiB"],
    [header(0, 40, -4, 0, 0, 0, 0, 0, 0), "cut short"],
  ];
  for (const [file, message] of asNoff) assertThrows(() => parseNoff(file), ExecutableError, message);
  const toConvert: [Uint8Array, string][] = [
    [coffFile(SECTIONS, 0), "an object file"],
    [coffFile([...SECTIONS, { name: ".lit8", address: 40, words: [1] }]), 'its section ".lit8"'],
    [elfFile({ type: 1 }), "an object file"],
    [elfFile({ type: 3 }), "linked dynamically"],
    [elfFile({ machine: 62 }), "for another machine"],
    [elfFile({ entry: 0x400000 }), "it starts at 0x00400000"],
    [elfFile({ flags: 0x70001000 }), "-march=mips1"],
    [elfFile({ flags: 0x1006 }), "-mno-abicalls"],
  ];
  for (const [file, message] of toConvert) assertThrows(() => toNoff(file), ExecutableError, message);
});

Deno.test("a program that is cut anywhere in its segments is refused", () => {
  for (const file of [toNoff(coffFile()), coffFile().subarray(0, -8), elfFile().subarray(0, -8)]) {
    for (let length = 4; length < file.length; length++) {
      assertThrows(() => toNoff(file.subarray(0, length)), ExecutableError, "cut short");
    }
  }
  assertThrows(() => parseNoff(withTrailer().subarray(0, -1)), ExecutableError, "cut short");
});

Deno.test("a damaged file converts to a sound one, or gives an ExecutableError", () => {
  const random = new Random(3);
  const files = [withTrailer(), coffFile(), elfFile()];
  let refused = 0;
  for (let round = 0; round < 3000; round++) {
    let converted;
    try {
      converted = toNoff(mutateBytes(random.pick(files), random));
    } catch (error) {
      assert(error instanceof ExecutableError, `round ${round}: ${error}`);
      refused++;
      continue;
    }
    parseNoff(converted);
  }
  assert(refused > 300 && refused < 2700, `${refused} refused`);
});

Deno.test("a listing names the targets of branches, and shows illegal words", () => {
  const program = parseNoff(noffOf([0x0c000002, 0xfc000000, 0x0007000d, 0x1000fffe], 52));
  assertEquals([...listExecutable({ ...program, symbols: [{ name: "f", address: 4 }] })].slice(2), [
    "",
    "       0:  0c000002  jal 0x8 <f+4>",
    "",
    "f:",
    "       4:  fc000000  .word 0xfc000000",
    "       8:  0007000d  break 7",
    "       c:  1000fffe  beq $zero, $zero, 0x8 <f+4>",
  ]);
});
