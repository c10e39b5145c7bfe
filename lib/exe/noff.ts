// NOFF: the magic number, then three words for each segment (address, file offset, size), then the segments.
//
//   Nachos 4     52 bytes   code, data, read-only, bss
//   Nachos 3.4   40 bytes   code, data, bss; from a SPARC the header is big-endian, though the code is not
//
// The code comes straight after the header, so its file offset tells the two apart. The address and offset of an empty
// segment, and the offset of the bss, are junk.

import type { Abi } from "../abi/system_calls.ts";
import { concatBytes, viewOf, wordsToBytes } from "../support/bytes.ts";
import {
  badProgram,
  checkSegments,
  EMPTY_SEGMENT,
  type Executable,
  partOf,
  type Segment,
  type Segments,
} from "./executable.ts";
import { kindOf, NOFF_MAGIC, notAProgram } from "./file_kind.ts";
import { decodeTrailer, encodeTrailer, type Trailer } from "./trailer.ts";

const LONG_HEADER = 52;
const SHORT_HEADER = 40;

/** Whether the file starts with NOFF's magic number. It may still be damaged. */
export function isNoff(file: Uint8Array): boolean {
  return kindOf(file) === "noff";
}

export function parseNoff(file: Uint8Array): Executable {
  if (!isNoff(file)) throw notAProgram(kindOf(file));
  const view = viewOf(file);
  const isLittleEndian = view.getUint32(0, true) === NOFF_MAGIC;
  const word = (offset: number) => view.getUint32(offset, isLittleEndian);

  partOf(file, 0, SHORT_HEADER, "header");
  const headerSize = word(8);
  if (headerSize !== LONG_HEADER && headerSize !== SHORT_HEADER) {
    throw badProgram(`its NOFF header claims ${headerSize} bytes, not 40 or 52; build it again`);
  }
  partOf(file, 0, headerSize, "header");

  let end = headerSize;
  const segment = (entry: number, name: string): Segment => {
    const [address, offset, size] = [word(entry), word(entry + 4), word(entry + 8)];
    if (size === 0) return EMPTY_SEGMENT;
    end = Math.max(end, offset + size);
    return { address, bytes: partOf(file, offset, size, name) };
  };
  const bssSize = word(headerSize - 4);
  const segments: Segments = {
    code: segment(4, "code"),
    data: segment(16, "data"),
    readOnly: headerSize === LONG_HEADER ? segment(28, "read-only data") : EMPTY_SEGMENT,
    bss: { address: bssSize === 0 ? 0 : word(headerSize - 12), size: bssSize },
  };
  const trailer = decodeTrailer(file, end);
  checkSegments(segments, trailer?.entry);
  return {
    segments,
    entry: trailer?.entry ?? 0,
    abi: trailer?.abi,
    calls: trailer?.calls ?? [],
    hasShortHeader: headerSize === SHORT_HEADER,
    hasNativeTrailer: trailer?.abi === "native" && trailer.isBinding === true,
    symbols: trailer?.symbols ?? [],
    debugSections: trailer?.debugSections,
    landmarks: trailer?.landmarks,
  };
}

/**
 * The original loader adds up the segments' sizes, so each is padded to meet the next. A program with the numbering of
 * Nachos 3.4 gets the header that such a kernel reads, with its read-only data counted as code.
 */
export function encodeNoff(segments: Segments, abi: Abi, trailer?: Trailer): Uint8Array {
  checkSegments(segments);
  const { bss } = segments;
  let { code, readOnly, data } = segments;
  const starts = [readOnly.address, data.address, bss.address];
  [code, readOnly, data] = [code, readOnly, data].map((segment) => padToNext(segment, starts));
  const isShort = abi === "3.4" && [0, code.bytes.length].includes(readOnly.address);
  if (isShort) [code, readOnly] = [{ address: 0, bytes: concatBytes([code.bytes, readOnly.bytes]) }, EMPTY_SEGMENT];

  const codeOffset = isShort ? SHORT_HEADER : LONG_HEADER;
  const readOnlyOffset = codeOffset + code.bytes.length;
  const header = wordsToBytes([
    NOFF_MAGIC,
    ...[0, codeOffset, code.bytes.length],
    ...[data.address, readOnlyOffset + readOnly.bytes.length, data.bytes.length],
    ...(isShort ? [] : [readOnly.address, readOnlyOffset, readOnly.bytes.length]),
    ...[bss.address, 0, bss.size],
  ]);
  return concatBytes([header, code.bytes, readOnly.bytes, data.bytes, ...(trailer ? [encodeTrailer(trailer)] : [])]);
}

function padToNext(segment: Segment, starts: readonly number[]): Segment {
  const next = Math.min(...starts.filter((start) => start > segment.address));
  if (segment.bytes.length === 0 || next === Infinity) return segment;
  const bytes = new Uint8Array(next - segment.address);
  bytes.set(segment.bytes);
  return { address: segment.address, bytes };
}
