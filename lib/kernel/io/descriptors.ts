// The two tables behind a descriptor. A process's descriptors point at entries of the system's table, and an entry
// holds the stream with its position. So a descriptor that a child inherits shares its position, and a second Open
// does not.
//
// An entry counts the descriptors that point at it and the calls that are using it. Its stream closes when the count
// falls to zero, so one thread's Close never pulls a file from under another's Read.
import { refusal, SystemError } from "../../support/errno.ts";
import { NOTHING_TO_DO, type Task } from "../../threads/task.ts";
import type { Stream } from "./stream.ts";

const MAX_DESCRIPTORS = 128;
const MAX_STREAMS = 16_384;

export class StreamEntry {
  #references = 1;

  /** Whoever makes it has the first reference. */
  constructor(readonly table: StreamTable, readonly stream: Stream) {
    table.size++;
  }

  retain(): StreamEntry {
    this.#references++;
    return this;
  }

  release(): Task {
    if (--this.#references > 0) return NOTHING_TO_DO;
    this.table.size--;
    return this.stream.close?.() ?? NOTHING_TO_DO;
  }
}

export class StreamTable {
  size = 0;

  checkRoomFor(count: number): void {
    if (this.size + count > MAX_STREAMS) throw refusal("ENFILE");
  }
}

export class DescriptorTable {
  /** By descriptor. */
  readonly entries: (StreamEntry | undefined)[];
  readonly #streams: StreamTable;

  /** Takes a reference of its own to each inherited entry. */
  constructor(streams: StreamTable, inherited: readonly (StreamEntry | undefined)[]) {
    this.#streams = streams;
    this.entries = inherited.map((entry) => entry?.retain());
  }

  get(descriptor: number): StreamEntry {
    const entry = this.entries[descriptor];
    if (entry === undefined) throw refusal("EBADF", `descriptor ${descriptor} is not open`);
    return entry;
  }

  checkRoomFor(count: number): void {
    const open = this.entries.filter((entry) => entry !== undefined).length;
    if (open + count > MAX_DESCRIPTORS) throw refusal("EMFILE");
    this.#streams.checkRoomFor(count);
  }

  /** Gives the lowest free descriptor. Check for room first. */
  add(stream: Stream): number {
    let descriptor = 0;
    while (this.entries[descriptor] !== undefined) descriptor++;
    this.entries[descriptor] = new StreamEntry(this.#streams, stream);
    return descriptor;
  }

  close(descriptor: number): Task {
    const entry = this.get(descriptor);
    this.entries[descriptor] = undefined;
    return entry.release();
  }

  *closeAll(): Task {
    for (const [descriptor, entry] of this.entries.entries()) {
      try {
        if (entry !== undefined) yield* this.close(descriptor);
      } catch (error) {
        // On a damaged disk a close can fail. The process is ending, so there is nobody to tell.
        if (!(error instanceof SystemError)) throw error;
      }
    }
  }
}
