// What `nachos cc` puts after a NOFF file's last segment, where the original loader never looks.
//
//   "NTRL"   the numbering, as an index into ABIS (a word)   the count of symbols (a word)
//   then for each symbol:   its address (a word)   its name in UTF-8   a NUL

import { type Abi, ABIS } from "../abi/system_calls.ts";
import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import { decodeText, encodeText } from "../support/text.ts";
import { badProgram, type ExecutableSymbol, partOf } from "./executable.ts";

export interface Trailer {
  readonly abi: Abi;
  readonly symbols: readonly ExecutableSymbol[];
}

const MAGIC = 0x4c52544e;
const FIXED_SIZE = 12;

export function encodeTrailer({ abi, symbols }: Trailer): Uint8Array {
  return concatBytes([
    wordsToBytes([MAGIC, ABIS.indexOf(abi), symbols.length]),
    ...symbols.flatMap(({ name, address }) => [wordsToBytes([address]), encodeText(name + "\0")]),
  ]);
}

/** The trailer at `start`, or undefined if something else or nothing is there. */
export function decodeTrailer(file: Uint8Array, start: number): Trailer | undefined {
  if (start + 4 > file.length || viewOf(file).getUint32(start, true) !== MAGIC) return undefined;
  const fixed = viewOf(partOf(file, start, FIXED_SIZE, "trailer"));
  const abi: Abi | undefined = ABIS[fixed.getUint32(4, true)];
  if (!abi) throw badProgram("its trailer names an unknown system-call numbering; build it again with this nachos");
  const symbols: ExecutableSymbol[] = [];
  for (let offset = start + FIXED_SIZE; symbols.length < fixed.getUint32(8, true);) {
    const nul = file.indexOf(0, offset + 4);
    const entry = partOf(file, offset, (nul < 0 ? file.length : nul) + 1 - offset, "symbol table");
    symbols.push({ address: viewOf(entry).getUint32(0, true), name: decodeText(entry.subarray(4, -1)) });
    offset += entry.length;
  }
  return { abi, symbols: symbols.sort((a, b) => a.address - b.address) };
}
