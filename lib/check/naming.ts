// What a program calls the memory at an address, and whether that is volatile.
import { namedThrough, type Pointer, pointersInto } from "../debug/stack/pointers.ts";
import { type Named, variableAt } from "../debug/stack/variables.ts";
import { symbolsOf } from "../debug/symbols/symbols.ts";
import type { UserThread } from "../kernel/process/process.ts";
import type { Block, Heap } from "./heap.ts";

export interface Name {
  /** As C writes it, if it has a name. */
  readonly text: string | undefined;
  readonly isVolatile: boolean;
  /** The C library answers for its own variables, and so does any part of a program that was built without `-g`. */
  readonly isLibrarys: boolean;
}

export class Names {
  /** Each word of a large block may be asked about, and the search for its pointers is slow. */
  readonly #pointers = new WeakMap<Block, Pointer[]>();

  constructor(readonly heap: Heap) {}

  of(address: number, thread: UserThread): Name {
    const { process } = thread, symbols = symbolsOf(process.program.executable);
    const { heapStart, heapEnd } = process.space.map;
    if (address >= heapStart) {
      const named = address < heapEnd ? this.#onHeap(address, thread) : variableAt(address, [...process.threads]);
      return { text: named?.name, isVolatile: named?.isVolatile ?? false, isLibrarys: false };
    }
    const named = variableAt(address, [thread]), { variable } = symbols.staticAt(address) ?? {};
    const home = variable && [...symbols.scopes()].find(({ variables }) => variables.includes(variable));
    const code = home?.kind === "file" ? home.children[0] : home;
    const isLibrarys = (symbols.hasLines && variable === undefined) ||
      ((code && symbols.lines.at(code.start)?.file.isLibrary) ?? symbols.isReserved(address));
    return { text: named?.name, isVolatile: named?.isVolatile ?? false, isLibrarys };
  }

  /** It is volatile if any pointer to it says so. */
  #onHeap(address: number, thread: UserThread): Named | undefined {
    const block = this.heap.blockAt(address);
    let pointers = block && this.#pointers.get(block)?.filter(({ value }) => value <= address);
    if (!pointers?.length) {
      pointers = pointersInto(address, [...new Set([thread, ...thread.process.threads])], (value) => {
        const its = this.heap.blockAt(value);
        return its && its.address + its.size;
      });
      if (block) this.#pointers.set(block, pointers);
    }
    const names = pointers.map((pointer) => namedThrough(pointer, address));
    return names.find(({ isVolatile }) => isVolatile) ?? names[0];
  }
}
