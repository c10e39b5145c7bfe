// Tells files apart by their first bytes, so that an error can say what a file is.

import { viewOf } from "../support/bytes.ts";
import { ExecutableError } from "./executable.ts";

export const NOFF_MAGIC = 0x00badfad;

const DESCRIPTIONS = {
  noff: "a NOFF program",
  coff: "a COFF file, not a NOFF program; convert it with `nachos noff`",
  elf: "an ELF file, not a NOFF program; if it is for MIPS, convert it with `nachos noff`",
  empty: "an empty file, not a program",
  text: "a text file, not a program; if it is C, compile it with `nachos cc`",
  unknown: "not a NOFF program; build one with `nachos cc`",
};

export type FileKind = keyof typeof DESCRIPTIONS;

export function kindOf(file: Uint8Array): FileKind {
  if (file.length === 0) return "empty";
  if (file.length >= 4) {
    const view = viewOf(file);
    if (view.getUint32(0, true) === NOFF_MAGIC || view.getUint32(0) === NOFF_MAGIC) return "noff";
    if (view.getUint32(0) === 0x7f454c46) return "elf";
    if (view.getUint16(0, true) === 0x0162) return "coff";
  }
  const isTextual = (byte: number) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d);
  return file.subarray(0, 512).every(isTextual) ? "text" : "unknown";
}

export function notAProgram(kind: FileKind): ExecutableError {
  return new ExecutableError("not-a-program", DESCRIPTIONS[kind]);
}
