// What `nachos cc` puts after a NOFF file's last segment, where the original loader never looks.
//
//   "NTRL"   a code for the numbering (16 bits)   flags (16 bits)   the count of symbols (a word)
//   then for each symbol:   its address (a word)   its name in UTF-8   a NUL
//   then, with the flag for records:   their count (a word)
//   and for each record:   its tag (4 letters)   the size of its contents (a word)   the contents
//
// A reader skips a record whose tag it does not know. The tags are:
//
//   "NMBR"   the name of the numbering, unless that is native. The code is then 0xffff.
//   "CALL"   a system call: its number (a word), its name, and perhaps a NUL and its signature (see signature.ts)
//   "ENTR"   the address at which the program starts (a word), unless that is 0
//   "DBUG"   a section for debuggers: its name, a NUL, its bytes
//   "MARK"   the addresses of the C library's landmarks, a word each

import { type Abi, ABIS } from "../abi/system_calls.ts";
import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { badProgram, type DebugSections, type DeclaredCall, type ExecutableSymbol, partOf } from "./executable.ts";
import type { Landmarks } from "./landmarks.ts";

export interface Trailer {
  readonly abi: Abi;
  /** Set for our own start code, whose numbering is known. That of a user's is a guess, which `--abi` may correct. */
  readonly isBinding?: boolean;
  readonly calls?: readonly DeclaredCall[];
  readonly entry?: number;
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
/** By code. Only programs of the first release have the last three. */
const CODED_NUMBERINGS: readonly Abi[] = ["native", "4.0", "4.1", "3.4"];
const NAMED_CODE = 0xffff;
const NUMBERING_TAG = "NMBR";
const CALL_TAG = "CALL";
const ENTRY_TAG = "ENTR";
const DEBUG_TAG = "DBUG";
const LANDMARKS_TAG = "MARK";

export function encodeTrailer(trailer: Trailer): Uint8Array {
  const { abi, isBinding, symbols } = trailer;
  const records = recordsOf(trailer);
  const flags = (isBinding ? BINDING_FLAG : 0) | (records.length > 0 ? RECORDS_FLAG : 0);
  return concatBytes([
    wordsToBytes([MAGIC, (abi === "native" ? 0 : NAMED_CODE) | flags << 16, symbols.length]),
    ...symbols.flatMap(({ name, address }) => [wordsToBytes([address]), encodeText(name + "\0")]),
    ...records.length > 0 ? [wordsToBytes([records.length])] : [],
    ...records.flatMap(({ tag, contents }) => [encodeText(tag), wordsToBytes([contents.length]), contents]),
  ]);
}

function recordsOf({ abi, calls = [], entry, debugSections, landmarks }: Trailer): TrailerRecord[] {
  const records: TrailerRecord[] = [];
  const add = (tag: string, ...parts: Uint8Array[]) => records.push({ tag, contents: concatBytes(parts) });
  if (abi !== "native") add(NUMBERING_TAG, encodeText(abi));
  for (const { number, name, signature } of calls) {
    add(CALL_TAG, wordsToBytes([number]), encodeText(signature === undefined ? name : `${name}\0${signature}`));
  }
  if (entry) add(ENTRY_TAG, wordsToBytes([entry]));
  for (const [name, bytes] of debugSections ?? []) add(DEBUG_TAG, encodeText(name + "\0"), bytes);
  if (landmarks) add(LANDMARKS_TAG, wordsToBytes(landmarks));
  return records;
}

/** The trailer at `start`, or undefined if something else or nothing is there. */
export function decodeTrailer(file: Uint8Array, start: number): Trailer | undefined {
  if (start + 4 > file.length || viewOf(file).getUint32(start, true) !== MAGIC) return undefined;
  const fixed = viewOf(partOf(file, start, FIXED_SIZE, "trailer"));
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
  const tagged = (tag: string) => records.filter((record) => record.tag === tag).map(({ contents }) => contents);
  const name = tagged(NUMBERING_TAG).map(decodeText).at(0) ?? CODED_NUMBERINGS[fixed.getUint16(4, true)];
  const abi = ABIS.find((abi) => abi === name);
  if (!abi) throw badProgram("its trailer names an unknown system-call numbering; build it again with this nachos");
  return {
    abi,
    calls: tagged(CALL_TAG).map(decodeCall),
    entry: tagged(ENTRY_TAG).map(firstWord).at(0),
    isBinding: (flags & BINDING_FLAG) !== 0,
    symbols,
    debugSections: debugSectionsOf(records),
    landmarks: landmarksOf(records),
  };
}

function firstWord(contents: Uint8Array): number {
  return viewOf(partOf(contents, 0, 4, "trailer")).getInt32(0, true);
}

function decodeCall(contents: Uint8Array): DeclaredCall {
  const [name, signature] = decodeText(contents.subarray(4)).split("\0");
  return { number: firstWord(contents), name, signature };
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
