// Which words of memory matter to a schedule: those that two threads of a process use, and one of them writes.
import type { Access } from "../../machine/access.ts";
import { PAGE_SIZE } from "../../machine/mmu.ts";
import { ARGUMENTS_START, STACK_BYTES, stackTop } from "../../kernel/memory/address_map.ts";
import type { Process, UserThread } from "../../kernel/process/process.ts";

/** By the name of the program. A word is its address divided by four. */
export class SharedWords {
  constructor(readonly byProgram: Map<string, Set<number>> = new Map()) {}

  of(program: string): Set<number> {
    if (!this.byProgram.has(program)) this.byProgram.set(program, new Set());
    return this.byProgram.get(program)!;
  }

  /** True if any of them is new. */
  addAll(more: SharedWords): boolean {
    let hasGrown = false;
    for (const [program, words] of more.byProgram) {
      const own = this.of(program), before = own.size;
      for (const word of words) own.add(word);
      hasGrown ||= own.size > before;
    }
    return hasGrown;
  }
}

const SEVERAL = -1;

interface Uses {
  readonly known: ReadonlySet<number>;
  readonly found: Set<number>;
  /** The one thread that has used each word, or SEVERAL. */
  readonly users: Map<number, number>;
  readonly written: Set<number>;
}

/** What one run shows. Nothing counts that a process does before it has a second thread. */
export class Sharing {
  readonly found: SharedWords = new SharedWords();
  readonly #known: SharedWords;
  readonly #uses = new Map<Process, Uses>();

  /** `known` is what earlier runs have shown. Without it, the first use of a word would never look shared. */
  constructor(known: SharedWords) {
    this.#known = known;
  }

  /** Notes the use of a word, and says whether it is shared. Noting it twice does no harm. */
  use({ id, process, stack }: UserThread, word: number, isWrite: boolean): boolean {
    const uses = this.#usesOf(process), address = 4 * word;
    if (uses === undefined) return false;
    const { known, found, users, written } = uses;
    if (address >= process.space.map.heapEnd + PAGE_SIZE && address < ARGUMENTS_START) {
      // Stacks pass from thread to thread, and vanish with them. So what counts is the use of another's.
      if (address >= stackTop(stack) || address < stackTop(stack) - STACK_BYTES) found.add(word);
    } else {
      const user = (users.get(word) ?? id) === id ? id : SEVERAL;
      users.set(word, user);
      if (isWrite) written.add(word);
      if (user === SEVERAL && written.has(word)) found.add(word);
    }
    return found.has(word) || known.has(word);
  }

  #usesOf(process: Process): Uses | undefined {
    if (process.threads.size > 1 && !this.#uses.has(process)) {
      const [known, found] = [this.#known, this.found].map((words) => words.of(process.name));
      this.#uses.set(process, { known, found, users: new Map(), written: new Set() });
    }
    return this.#uses.get(process);
  }
}

export function wordsOf({ address, size }: Access): number[] {
  const first = address >>> 2;
  return Array.from({ length: size === 0 ? 0 : (address + size - 1 >>> 2) - first + 1 }, (_, index) => first + index);
}
