// Prints the objects that live as long as the program.

import { viewOf } from "../../support/bytes.ts";
import { type Image, imageOf, initializedSize } from "../syntax/constants.ts";
import type { Global } from "../syntax/tree.ts";
import { alignOf, type ArrayType, innermost, sizeOf, WORD } from "../syntax/types.ts";
import type { Listing } from "./listing.ts";

const BYTES_ON_A_LINE = 64;
const WORDS_ON_A_LINE = 8;

export function printObject(out: Listing, global: Global): void {
  const { label, type, string, initializer = [] } = global;
  const align = Math.max(alignOf(type), global.align);
  // Even an empty object gets an address of its own.
  const size = Math.max(initializedSize(type, initializer), 1);
  if (global.state === "tentative" && global.exported && !global.weak) {
    return out.line(".comm", `${label}, ${size}, ${align}`);
  }
  const image = string ? stringImage(string, sizeOf((type as ArrayType).element)) : imageOf(initializer);
  const isZero = image.addresses.size === 0 && image.bytes.every((byte) => byte === 0);
  const isReadOnly = string !== undefined || innermost(type).isConst;
  out.section(isReadOnly ? "rodata" : isZero ? "bss" : "data", label, align);
  out.define(global, () => {
    const isAligned = align >= WORD && [...image.addresses.keys()].every((offset) => offset % WORD === 0);
    const printed = isZero ? 0 : (isAligned ? printWords : printUnaligned)(out, image);
    if (printed < size) out.line(".space", String(size - printed));
  });
}

function stringImage(units: readonly number[], width: number): Image {
  const bytes = new Uint8Array((units.length + 1) * width);
  for (let index = 0; index < bytes.length; index++) bytes[index] = units[index / width | 0] >> 8 * (index % width);
  return { bytes, addresses: new Map() };
}

/** This and the other printers give the number of bytes printed. */
function printText(out: Listing, bytes: Uint8Array): number {
  for (let start = 0; start < bytes.length;) {
    let zeros = 0;
    while (bytes[start + zeros] === 0) zeros++;
    if (zeros >= BYTES_ON_A_LINE) {
      out.line(".space", String(zeros));
      start += zeros;
      continue;
    }
    const text = String.fromCharCode(...bytes.subarray(start, start += BYTES_ON_A_LINE));
    const escaped = text.replace(/[^ !#-[\]-~]/g, (byte) => "\\" + byte.charCodeAt(0).toString(8).padStart(3, "0"));
    out.line(".ascii", `"${escaped}"`);
  }
  return bytes.length;
}

/** In a packed struct an address may start at any byte. */
function printUnaligned(out: Listing, { bytes, addresses }: Image): number {
  let start = 0;
  for (const [offset, address] of [...addresses].sort(([a], [b]) => a - b)) {
    printText(out, bytes.subarray(start, offset));
    out.line(".4byte", out.address(address.base, address.offset));
    start = offset + WORD;
  }
  return start + printText(out, bytes.subarray(start));
}

function printWords(out: Listing, { bytes, addresses }: Image): number {
  const view = viewOf(bytes);
  const end = bytes.length & -WORD;
  const isZero = (offset: number) => offset < end && view.getInt32(offset) === 0 && !addresses.has(offset);
  for (let offset = 0; offset < end;) {
    const start = offset;
    if (isZero(offset) && isZero(offset + WORD)) {
      while (isZero(offset)) offset += WORD;
      out.line(".space", String(offset - start));
      continue;
    }
    const words: (string | number)[] = [];
    for (; offset < end && words.length < WORDS_ON_A_LINE; offset += WORD) {
      const address = addresses.get(offset);
      words.push(address ? out.address(address.base, address.offset) : view.getInt32(offset, true));
    }
    out.line(".word", words.join(", "));
  }
  return end + printText(out, bytes.subarray(end));
}
