// What COFF and ELF have in common: a linked program as a list of sections, which fall into NOFF's four segments.

import { decodeText, hex } from "../support/text.ts";
import {
  badProgram,
  type DebugSections,
  EMPTY_SEGMENT,
  type ExecutableSymbol,
  MAX_ADDRESS_SPACE,
  type Segment,
  type Segments,
} from "./executable.ts";

export interface LoadedSection {
  readonly segment: keyof Segments;
  readonly address: number;
  readonly size: number;
  /** Undefined for the bss. */
  readonly bytes?: Uint8Array;
}

export interface LinkedFile {
  readonly entry: number;
  /** None is empty. */
  readonly sections: readonly LoadedSection[];
  readonly symbols: readonly ExecutableSymbol[];
  readonly debugSections?: DebugSections;
}

export const UNLINKED = "an object file, not a linked program; link it with its start code first";

export function segmentsOf({ sections }: LinkedFile): Segments {
  const gather = (segment: keyof Segments) => {
    const members = sections.filter((section) => section.segment === segment);
    const end = members.reduce((highest, { address, size }) => Math.max(highest, address + size), 0);
    const address = members.reduce((lowest, { address }) => Math.min(lowest, address), end);
    if (end > MAX_ADDRESS_SPACE) {
      throw badProgram(`a section ends at ${hex(end)}, outside the 16 MiB address space; link it from address 0 up`);
    }
    return { members, address, size: end - address };
  };
  const contents = (segment: keyof Segments): Segment => {
    const { members, address, size } = gather(segment);
    if (size === 0) return EMPTY_SEGMENT;
    const bytes = new Uint8Array(size);
    for (const member of members) bytes.set(member.bytes ?? [], member.address - address);
    return { address, bytes };
  };
  const { address, size } = gather("bss");
  return { code: contents("code"), readOnly: contents("readOnly"), data: contents("data"), bss: { address, size } };
}

const LONGEST_NAME = 255;

/** The NUL-terminated name at `offset`. */
export function nameAt(names: Uint8Array, offset: number): string {
  const rest = names.subarray(offset, offset + LONGEST_NAME);
  return decodeText(rest.includes(0) ? rest.subarray(0, rest.indexOf(0)) : rest);
}
