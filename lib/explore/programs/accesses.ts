// A read or a write in the program's own words: `writes queue->count = 3`.
import { wordIn } from "../../debug/stack/frames.ts";
import { namedThrough, pointersInto } from "../../debug/stack/pointers.ts";
import { type Named, variableAt } from "../../debug/stack/variables.ts";
import { symbolsOf } from "../../debug/symbols/symbols.ts";
import { plain } from "../../debug/symbols/types.ts";
import { showAnyway } from "../../debug/values/format.ts";
import { isScalar, valueAt } from "../../debug/values/value.ts";
import { symbolAt } from "../../exe/executable.ts";
import type { Process, UserThread } from "../../kernel/process/process.ts";
import type { Access } from "../../machine/access.ts";
import { escapeText, hex } from "../../support/text.ts";

/** `malloc` puts so many bytes before a block, and they begin with the size of both. */
const HEADER = 8;

/** The number or pointer that holds a byte, if the program's variables tell. */
export function scalarAt(address: number, thread: UserThread): Named | undefined {
  const { process } = thread, { heapStart, heapEnd } = process.space.map;
  if (!symbolsOf(process.program.executable).hasLines) return undefined;
  const threads = address < heapStart ? [thread] : [...new Set([thread, ...process.threads])];
  const isOnHeap = address >= heapStart && address < heapEnd;
  const [pointer] = isOnHeap ? pointersInto(address, threads, (value) => endOfBlock(process, value)) : [];
  const named = isOnHeap ? pointer && namedThrough(pointer, address) : variableAt(address, threads);
  return named && isScalar(plain(named.type)) ? named : undefined;
}

function endOfBlock({ memory, space: { map } }: Process, start: number): number | undefined {
  const size = start % HEADER === 0 && start - HEADER >= map.heapStart ? wordIn(memory, start - HEADER) : undefined;
  const isBlock = size !== undefined && size > HEADER && size % HEADER === 0 && start - HEADER + size <= map.heapEnd;
  return isBlock ? start - HEADER + size : undefined;
}

/** Just after the instruction. */
export function describeAccess(
  thread: UserThread,
  { address, size, isWrite }: Access,
  variable: Named | undefined,
): string {
  const { memory, program: { executable } } = thread.process, symbols = symbolsOf(executable);
  const verb = isWrite ? "writes" : "reads";
  if (variable !== undefined) {
    const value = showAnyway(() => valueAt(variable.type, variable.address), { memory, symbols, registers: [] });
    return `${verb} ${escapeText(variable.name)} = ${value}`;
  }
  const { bss } = executable.segments, symbol = symbolAt(executable.symbols, address);
  const isNamed = symbol !== undefined && address < bss.address + bss.size;
  const name = isNamed
    ? symbol.name + (address > symbol.address ? `+${address - symbol.address}` : "")
    : `*${hex(address)}`;
  return `${verb} ${escapeText(name)} = ${
    memory.peek(address, size).reduceRight((value, byte) => value << 8 | byte, 0)
  }`;
}
