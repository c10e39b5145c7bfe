// Follows one thread into and out of the C library's heap and lock, by the addresses of their functions.
import { registersOf } from "../debug/stack/frames.ts";
import type { Executable } from "../exe/executable.ts";
import { type Landmark, LANDMARK_NAMES, landmarksAmong } from "../exe/landmarks.ts";
import { A0, A1, type Context, RA, SP } from "../machine/context.ts";

export interface HeapCall {
  readonly name: Exclude<Landmark, `__${string}`>;
  readonly first: number;
  readonly second: number;
  readonly returnsTo: number;
  readonly stackPointer: number;
}

export function landmarksOf({ landmarks, symbols }: Executable): ReadonlyMap<number, Landmark> {
  const addresses = landmarks ?? landmarksAmong(symbols) ?? [];
  return new Map(LANDMARK_NAMES.flatMap((name, index) => addresses[index] ? [[addresses[index], name]] : []));
}

export class LibraryCalls {
  /** The outermost call of the heap that is under way. What it does to the heap is its own affair. */
  heapCall: HeapCall | undefined = undefined;
  #lockDepth = 0;
  #unlockReturnsTo = -1;

  constructor(readonly landmarks: ReadonlyMap<number, Landmark>) {}

  /** Whether the library is at work on what it shares between threads. */
  get isBusy(): boolean {
    return this.heapCall !== undefined || this.#lockDepth > 0;
  }

  /** Before each instruction. Gives the call of the heap that has just returned, if one has. */
  leave({ pc, registers }: Context): HeapCall | undefined {
    if (pc === this.#unlockReturnsTo) {
      this.#unlockReturnsTo = -1;
      if (this.#lockDepth > 0) this.#lockDepth--; // A fork begins under the lock.
    }
    const call = this.heapCall;
    if (call === undefined || pc !== call.returnsTo || registers[SP] !== call.stackPointer) return undefined;
    this.heapCall = undefined;
    return call;
  }

  /** After `leave`. Gives the call of the heap that begins here, if one does. */
  enter(context: Context): HeapCall | undefined {
    const name = this.landmarks.get(context.pc);
    if (name === undefined) return undefined;
    const registers = registersOf(context);
    if (name === "__lock_library") this.#lockDepth++;
    else if (name === "__unlock_library") this.#unlockReturnsTo = registers[RA];
    else if (this.heapCall === undefined) {
      const [first, second] = [registers[A0] >>> 0, registers[A1] >>> 0];
      return this.heapCall = { name, first, second, returnsTo: registers[RA], stackPointer: registers[SP] };
    }
    return undefined;
  }
}
