// The two open-file tables. A process's descriptors point at entries of the system's table, and an entry holds the
// stream with its position. So a descriptor that a child inherits shares its position, and a second Open does not.
//
// An entry counts the descriptors that point at it and the calls that are using it. Its stream closes when the count
// falls to zero, so one thread's Close never pulls a file from under another's Read.
import { SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/scheduler.ts";
import type { Stream } from "./stream.ts";

const MAX_DESCRIPTORS = 128;
const MAX_OPEN_FILES = 16_384;

export interface OpenEntry {
  readonly stream: Stream;
  references: number;
}

export class OpenFileTable {
  readonly #entries = new Set<OpenEntry>();

  get size(): number {
    return this.#entries.size;
  }

  checkRoomFor(count: number): void {
    if (this.size + count > MAX_OPEN_FILES) throw new SystemError("ENFILE");
  }

  /** The caller has the first reference. */
  add(stream: Stream): OpenEntry {
    const entry = { stream, references: 1 };
    this.#entries.add(entry);
    return entry;
  }

  retain(entry: OpenEntry): OpenEntry {
    entry.references++;
    return entry;
  }

  *release(entry: OpenEntry): Task {
    if (--entry.references > 0) return;
    this.#entries.delete(entry);
    yield* entry.stream.close?.() ?? [];
  }
}

export class DescriptorTable {
  readonly #system: OpenFileTable;
  readonly #slots: (OpenEntry | undefined)[];

  /** Takes a reference of its own to each inherited entry. */
  constructor(system: OpenFileTable, inherited: readonly (OpenEntry | undefined)[]) {
    this.#system = system;
    this.#slots = inherited.map((entry) => entry && system.retain(entry));
  }

  find(descriptor: number): OpenEntry | undefined {
    return this.#slots[descriptor];
  }

  get(descriptor: number): OpenEntry {
    const entry = this.find(descriptor);
    if (entry === undefined) throw new SystemError("EBADF", `descriptor ${descriptor} is not open`);
    return entry;
  }

  checkRoomFor(count: number): void {
    const open = this.#slots.filter((entry) => entry !== undefined).length;
    if (open + count > MAX_DESCRIPTORS) throw new SystemError("EMFILE");
    this.#system.checkRoomFor(count);
  }

  /** Gives the lowest free descriptor. Check for room first. */
  add(stream: Stream): number {
    let descriptor = 0;
    while (this.#slots[descriptor] !== undefined) descriptor++;
    this.#slots[descriptor] = this.#system.add(stream);
    return descriptor;
  }

  /** Runs one call's work on a descriptor's stream, and keeps the stream open meanwhile. */
  *use<T>(descriptor: number, work: (stream: Stream) => Task<T>): Task<T> {
    const entry = this.#system.retain(this.get(descriptor));
    try {
      return yield* work(entry.stream);
    } finally {
      yield* this.#system.release(entry);
    }
  }

  *close(descriptor: number): Task {
    const entry = this.get(descriptor);
    this.#slots[descriptor] = undefined;
    yield* this.#system.release(entry);
  }

  *closeAll(): Task {
    for (const [descriptor, entry] of this.#slots.entries()) {
      try {
        if (entry !== undefined) yield* this.close(descriptor);
      } catch (error) {
        // On a damaged disk a close can fail. The process is ending, so there is nobody to tell.
        if (!(error instanceof SystemError)) throw error;
      }
    }
  }
}
