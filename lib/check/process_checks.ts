// All the checks on one process, instruction by instruction.
import { type Symbols, symbolsOf } from "../debug/symbols/symbols.ts";
import type { Landmark } from "../exe/landmarks.ts";
import { STACK_BYTES, stackTop } from "../kernel/memory/address_map.ts";
import type { Process, UserThread } from "../kernel/process/process.ts";
import type { Instruction } from "../kernel/watcher.ts";
import type { Access } from "../machine/access.ts";
import { isOwnCode, type Remark, siteOf } from "./finding.ts";
import type { HappensBefore } from "./happens_before.ts";
import { Heap } from "./heap.ts";
import { checkAccess, HeapVisit } from "./heap_checks.ts";
import { endOfNull, nullAccess, nullCall, SavedReturns } from "./jumps.ts";
import { landmarksOf, LibraryCalls } from "./library_calls.ts";
import { Races } from "./races.ts";

interface ThreadState {
  readonly calls: LibraryCalls;
  visit?: HeapVisit;
  /** Its latest instruction outside the C library. */
  ownSite: number;
}

export class ProcessChecks {
  readonly heap: Heap;
  readonly #process: Process;
  readonly #symbols: Symbols;
  readonly #landmarks: ReadonlyMap<number, Landmark>;
  readonly #endOfNull: number;
  readonly #returns: SavedReturns;
  readonly #races: Races;
  readonly #threads = new WeakMap<UserThread, ThreadState>();
  /** Whether it has ever had two threads. What its first did before that is in the past of all the others. */
  #isThreaded = false;

  constructor(
    process: Process,
    original: ProcessChecks | undefined,
    order: HappensBefore,
    onRace: (race: Remark) => void,
  ) {
    const { executable } = process.program;
    this.#process = process;
    this.#symbols = symbolsOf(executable);
    this.#landmarks = landmarksOf(executable);
    this.#endOfNull = endOfNull(executable);
    this.heap = new Heap(process.space.map.heapStart, original?.heap);
    this.#returns = new SavedReturns(process, original && original.#returns);
    this.#races = new Races(order, this.heap, onRace);
  }

  /** Gives the mistake that the instruction would be, if it is one. */
  instruction(thread: UserThread, instruction: Instruction): Remark | undefined {
    const { context } = thread, { pc, word, access } = instruction, state = this.#stateOf(thread);
    state.visit?.step(word);
    if (state.calls.leave(context)) {
      const block = state.visit!.end();
      if (block) this.#races.forget(block.address, block.size);
      state.visit = undefined;
    }
    const call = state.calls.enter(context);
    if (call) {
      const freed = this.#isThreaded && call.name === "free" ? this.heap.live.get(call.first) : undefined;
      if (freed) this.#races.free(thread, freed, siteOf(thread));
      return (state.visit = new HeapVisit(thread, this.heap, call)).begin() ?? this.#returns.check(thread, instruction);
    }

    this.#isThreaded ||= this.#process.threads.size > 1;
    if (this.#isThreaded && isOwnCode(this.#symbols, this.#symbols.placesAt(pc)[0].source)) state.ownSite = pc;
    if (access && access.address < this.#endOfNull) return nullAccess(access);
    return this.#returns.check(thread, instruction) ??
      (access ? this.#access(thread, state, access) : nullCall(thread, word));
  }

  /** The same for what the kernel copies in the thread's system call. */
  copy(thread: UserThread, access: Access): Remark | undefined {
    if (access.size > 0 && access.address < this.#endOfNull) return nullAccess(access);
    if (access.isWrite) this.#returns.noteWrite(thread, access);
    return this.#access(thread, this.#stateOf(thread), access);
  }

  #access(thread: UserThread, { visit, calls, ownSite }: ThreadState, access: Access): Remark | undefined {
    if (this.#isThreaded && !calls.isBusy) this.#races.visit(thread, access, ownSite);
    return visit ? undefined : checkAccess(this.#process, this.heap, access);
  }

  #stateOf(thread: UserThread): ThreadState {
    let state = this.#threads.get(thread);
    if (state === undefined) {
      this.#threads.set(thread, state = { calls: new LibraryCalls(this.#landmarks), ownSite: thread.context.pc });
      this.#races.forget(stackTop(thread.stack) - STACK_BYTES, STACK_BYTES);
    }
    return state;
  }
}
