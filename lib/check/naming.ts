// What a program calls the memory at an address, and whether that is volatile.
import { framesOf, wordIn } from "../debug/stack/frames.ts";
import { locationIn, variableAt, variablesOf } from "../debug/stack/variables.ts";
import type { Variable } from "../debug/symbols/scopes.ts";
import { symbolsOf, unlessDamaged } from "../debug/symbols/symbols.ts";
import { partAt, plain, sizeOf } from "../debug/symbols/types.ts";
import { symbolAt } from "../exe/executable.ts";
import type { UserThread } from "../kernel/process/process.ts";
import type { Block } from "./heap.ts";

export interface Name {
  /** As C writes it, if it has a name. */
  readonly text: string | undefined;
  readonly isVolatile: boolean;
  /** The C library answers for its own variables. */
  readonly isLibrarys: boolean;
}

const SEARCHED_FRAMES = 16;

/** `block` is the one of the heap that holds the address, if any does. */
export function nameOf(address: number, thread: UserThread, block: Block | undefined): Name {
  const { process } = thread, symbols = symbolsOf(process.program.executable);
  const named = block
    ? unlessDamaged(() => throughPointer(address, thread, block), () => undefined)
    : variableAt(address, [...process.threads]);
  const { variable } = symbols.staticAt(address) ?? {};
  const home = variable && [...symbols.scopes()].find(({ variables }) => variables.includes(variable));
  const code = home?.kind === "file" ? home.children[0] : home;
  const isLibrarys = (code && symbols.lines.at(code.start)?.file.isLibrary) ??
    symbolAt(process.program.executable.symbols, address)?.name.startsWith("__") === true;
  const isStatic = address < process.space.map.heapStart;
  return { text: named?.name, isVolatile: named?.isVolatile ?? false, isLibrarys: isStatic && isLibrarys };
}

/** A block has no type of its own, so it takes that of a pointer to it: one of the thread's, or else a global one. */
function throughPointer(
  address: number,
  thread: UserThread,
  block: Block,
): { name: string; isVolatile: boolean } | undefined {
  for (const [{ name, type }, value] of pointersOf(thread)) {
    const pointer = plain(type);
    if (pointer.kind !== "pointer" || plain(pointer.target).kind === "void") continue;
    const size = sizeOf(pointer.target);
    if (value === undefined || value < block.address || value > address || size === 0) continue;
    const index = Math.floor((address - value) / size);
    const { path, isVolatile } = partAt(pointer.target, (address - value) % size);
    const isOne = index === 0 && path.startsWith(".");
    return { name: isOne ? `${name}->${path.slice(1)}` : `${name}[${index}]${path}`, isVolatile };
  }
  return undefined;
}

function* pointersOf(thread: UserThread): Iterable<[Variable, number | undefined]> {
  const { memory, program } = thread.process;
  for (const frame of framesOf(thread).take(SEARCHED_FRAMES)) {
    for (const variable of frame.source?.file.isLibrary ? [] : variablesOf(frame)) {
      const at = locationIn(frame, variable);
      if (at.in === "memory") yield [variable, wordIn(memory, at.address)];
      if (at.in === "register") yield [variable, frame.registers[at.register]];
    }
  }
  for (const variable of symbolsOf(program.executable).files.flatMap(({ variables }) => variables)) {
    if (variable.fixedAddress !== undefined) yield [variable, wordIn(memory, variable.fixedAddress)];
  }
}
