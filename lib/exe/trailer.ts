// What `nachos cc` puts after a NOFF file's last segment, where the original loader never looks.
//
//   "NTRL"   the numbering, as an index into ABIS (16 bits)   flags (16 bits)   the count of symbols (a word)
//   then for each symbol:   its address (a word)   its name in UTF-8   a NUL
//   then, with the flag for records:   their count (a word)
//   and for each record:   its tag (4 letters)   the size of its contents (a word)   the contents
//
// A reader skips a record whose tag it does not know. The tags are:
//
//   "DBUG"   a section for debuggers: its name, a NUL, its bytes
//   "MARK"   the addresses of the C library's landmarks, a word each

import { type Abi, ABIS } from "../abi/system_calls.ts";
import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { badProgram, type DebugSections, type ExecutableSymbol, partOf } from "./executable.ts";
import type { Landmarks } from "./landmarks.ts";

export interface Trailer {
  readonly abi: Abi;
  /** Set for our own start code, whose numbering is known. That of a user's is a guess, which `--abi` may correct. */
  readonly isBinding?: boolean;
  readonly symbols: readonly ExecutableSymbol[];
  readonly debugSections?: DebugSections;
  readonly landmarks?: Landmarks;
}

interface TrailerRecord {
  readonly tag: string;
  readonly contents: Uint8Array;
}

const MAGIC = 0x4c52544e;
const FIXED_SIZE = 12;
const BINDING_FLAG = 1;
const RECORDS_FLAG = 2;
const DEBUG_TAG = "DBUG";
const LANDMARKS_TAG = "MARK";

export function encodeTrailer(trailer: Trailer): Uint8Array {
  const { abi, isBinding, symbols } = trailer;
  const records = recordsOf(trailer);
  if (trailer.landmarks) records.push({ tag: LANDMARKS_TAG, contents: wordsToBytes(trailer.landmarks) });
  const flags = (isBinding ? BINDING_FLAG : 0) | (records.length > 0 ? RECORDS_FLAG : 0);
  return concatBytes([
    wordsToBytes([MAGIC, ABIS.indexOf(abi) | flags << 16, symbols.length]),
    ...symbols.flatMap(({ name, address }) => [wordsToBytes([address]), encodeText(name + "\0")]),
    ...records.length > 0 ? [wordsToBytes([records.length])] : [],
    ...records.flatMap(({ tag, contents }) => [encodeText(tag), wordsToBytes([contents.length]), contents]),
  ]);
}

function recordsOf({ debugSections }: Trailer): TrailerRecord[] {
  return [...debugSections ?? []].map(([name, bytes]) => ({
    tag: DEBUG_TAG,
    contents: concatBytes([encodeText(name + "\0"), bytes]),
  }));
}

/** The trailer at `start`, or undefined if something else or nothing is there. */
export function decodeTrailer(file: Uint8Array, start: number): Trailer | undefined {
  if (start + 4 > file.length || viewOf(file).getUint32(start, true) !== MAGIC) return undefined;
  const fixed = viewOf(partOf(file, start, FIXED_SIZE, "trailer"));
  const abi: Abi | undefined = ABIS[fixed.getUint16(4, true)];
  if (!abi) throw badProgram("its trailer names an unknown system-call numbering; build it again with this nachos");
  const symbols: ExecutableSymbol[] = [];
  let offset = start + FIXED_SIZE;
  while (symbols.length < fixed.getUint32(8, true)) {
    const nul = file.indexOf(0, offset + 4);
    const entry = partOf(file, offset, (nul < 0 ? file.length : nul) + 1 - offset, "symbol table");
    symbols.push({ address: viewOf(entry).getUint32(0, true), name: decodeText(entry.subarray(4, -1)) });
    offset += entry.length;
  }
  symbols.sort((a, b) => a.address - b.address);
  const flags = fixed.getUint16(6, true);
  const records = flags & RECORDS_FLAG ? decodeRecords(file, offset) : [];
  return {
    abi,
    isBinding: (flags & BINDING_FLAG) !== 0,
    symbols,
    debugSections: debugSectionsOf(records),
    landmarks: landmarksOf(records),
  };
}

function decodeRecords(file: Uint8Array, start: number): TrailerRecord[] {
  let offset = start;
  const take = (size: number) => partOf(file, (offset += size) - size, size, "trailer");
  const word = () => viewOf(take(4)).getUint32(0, true);
  const records: TrailerRecord[] = [];
  for (let left = word(); left > 0; left--) records.push({ tag: decodeText(take(4)), contents: take(word()) });
  return records;
}

function debugSectionsOf(records: readonly TrailerRecord[]): DebugSections | undefined {
  const sections = new Map<string, Uint8Array>();
  for (const { tag, contents } of records) {
    if (tag !== DEBUG_TAG) continue;
    const nul = contents.indexOf(0);
    if (nul < 0) throw badProgram("a debugging section in its trailer has no name; build it again");
    sections.set(decodeText(contents.subarray(0, nul)), contents.subarray(nul + 1));
  }
  return sections.size > 0 ? sections : undefined;
}

function landmarksOf(records: readonly TrailerRecord[]): Landmarks | undefined {
  const contents = records.find(({ tag }) => tag === LANDMARKS_TAG)?.contents;
  return contents && Array.from({ length: contents.length >> 2 }, (_, at) => viewOf(contents).getUint32(4 * at, true));
}
