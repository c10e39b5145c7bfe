// What `nachos cc` puts after a NOFF file's last segment, where the original loader never looks.
//
//   "NTRL"   the numbering, as an index into ABIS (16 bits)   flags (16 bits)   the count of symbols (a word)
//   then for each symbol:   its address (a word)   its name in UTF-8   a NUL

import { type Abi, ABIS } from "../abi/system_calls.ts";
import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { badProgram, type ExecutableSymbol, partOf } from "./executable.ts";

export interface Trailer {
  readonly abi: Abi;
  /** Set for our own start code, whose numbering is known. That of a user's is a guess, which `--abi` may correct. */
  readonly isBinding?: boolean;
  readonly symbols: readonly ExecutableSymbol[];
}

const MAGIC = 0x4c52544e;
const FIXED_SIZE = 12;
const BINDING_FLAG = 1;

export function encodeTrailer({ abi, isBinding, symbols }: Trailer): Uint8Array {
  return concatBytes([
    wordsToBytes([MAGIC, ABIS.indexOf(abi) | (isBinding ? BINDING_FLAG : 0) << 16, symbols.length]),
    ...symbols.flatMap(({ name, address }) => [wordsToBytes([address]), encodeText(name + "\0")]),
  ]);
}

/** The trailer at `start`, or undefined if something else or nothing is there. */
export function decodeTrailer(file: Uint8Array, start: number): Trailer | undefined {
  if (start + 4 > file.length || viewOf(file).getUint32(start, true) !== MAGIC) return undefined;
  const fixed = viewOf(partOf(file, start, FIXED_SIZE, "trailer"));
  const abi: Abi | undefined = ABIS[fixed.getUint16(4, true)];
  if (!abi) throw badProgram("its trailer names an unknown system-call numbering; build it again with this nachos");
  const symbols: ExecutableSymbol[] = [];
  for (let offset = start + FIXED_SIZE; symbols.length < fixed.getUint32(8, true);) {
    const nul = file.indexOf(0, offset + 4);
    const entry = partOf(file, offset, (nul < 0 ? file.length : nul) + 1 - offset, "symbol table");
    symbols.push({ address: viewOf(entry).getUint32(0, true), name: decodeText(entry.subarray(4, -1)) });
    offset += entry.length;
  }
  const isBinding = (fixed.getUint16(6, true) & BINDING_FLAG) !== 0;
  return { abi, isBinding, symbols: symbols.sort((a, b) => a.address - b.address) };
}
