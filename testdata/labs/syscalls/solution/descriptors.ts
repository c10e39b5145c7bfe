// A descriptor points at an entry, which counts the descriptors and the calls that use its stream. Tables and counts
// change only in plain functions or single statements, so they need no lock.
import { SystemError, type Task } from "nachos";
import type { Stream } from "./stream.ts";

export const MAX_DESCRIPTORS = 128;

class Entry {
  #references = 1;

  constructor(readonly stream: Stream) {}

  retain(): Entry {
    this.#references++;
    return this;
  }

  *release(): Task {
    if (--this.#references === 0) yield* this.stream.close();
  }
}

export class DescriptorTable {
  #entries: (Entry | undefined)[] = [];

  isOpen(id: number): boolean {
    return this.#entries[id] !== undefined;
  }

  add(stream: Stream): number {
    let id = 0;
    while (this.isOpen(id)) id++;
    if (id === MAX_DESCRIPTORS) throw new SystemError("EMFILE");
    this.#entries[id] = new Entry(stream);
    return id;
  }

  *use<Result>(id: number, work: (stream: Stream) => Task<Result>): Task<Result> {
    const entry = this.#get(id).retain();
    try {
      return yield* work(entry.stream);
    } finally {
      yield* entry.release();
    }
  }

  *close(id: number): Task {
    yield* this.#take(id).release();
  }

  *closeAll(): Task {
    for (const entry of this.#entries.splice(0)) if (entry) yield* entry.release();
  }

  inherit(parent: DescriptorTable, ids: readonly number[]): void {
    this.#entries = ids.map((id) => parent.#entries[id]?.retain());
  }

  #get(id: number): Entry {
    const entry = this.#entries[id];
    if (entry === undefined) throw new SystemError("EBADF");
    return entry;
  }

  #take(id: number): Entry {
    const entry = this.#get(id);
    this.#entries[id] = undefined;
    return entry;
  }
}
