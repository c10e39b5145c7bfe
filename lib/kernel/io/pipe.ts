// A pipe is a bounded buffer between a reading end and a writing end. Each end is one entry in the open-file table,
// so "the writers are gone" is simply that entry's close.
import { READ, WRITE } from "../../fs/format/header.ts";
import type { Scheduler, Task } from "../../threads/scheduler.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";
import type { Source, Status, Stream, Target } from "./stream.ts";

/** Also the largest write that is never mixed with another. */
const CAPACITY = 4096;

export class Pipe {
  readonly #number: number;
  readonly #buffer = new Uint8Array(CAPACITY);
  #start = 0;
  #length = 0;
  #hasReaders = true;
  #hasWriters = true;
  readonly #readers: WaitQueue;
  readonly #writers: WaitQueue;

  readonly readEnd: Stream = {
    description: "the reading end of a pipe",
    read: (target) => this.#read(target),
    stat: () => this.#status(READ),
    close: () => {
      this.#hasReaders = false;
      this.#writers.wakeAll();
    },
  };

  readonly writeEnd: Stream = {
    description: "the writing end of a pipe",
    write: (source) => this.#write(source),
    stat: () => this.#status(WRITE),
    close: () => {
      this.#hasWriters = false;
      this.#readers.wakeAll();
    },
  };

  constructor(scheduler: Scheduler, number: number) {
    this.#number = number;
    this.#readers = new WaitQueue(scheduler);
    this.#writers = new WaitQueue(scheduler);
  }

  *#read({ size, fill }: Target): Task<number> {
    while (this.#length === 0 && this.#hasWriters) {
      yield* this.#readers.waitInterruptibly(`data in pipe ${this.#number}`);
    }
    const count = Math.min(size, this.#length);
    fill(this.#buffer.subarray(this.#start, this.#start + count));
    this.#start += count;
    this.#length -= count;
    this.#writers.wakeAll();
    return count;
  }

  *#write({ size, read }: Source): Task<number> {
    const roomNeeded = size <= CAPACITY ? size : 1;
    for (let done = 0; done < size && this.#hasReaders;) {
      const room = CAPACITY - this.#length;
      if (room < roomNeeded) {
        yield* this.#writers.waitInterruptibly(`room in pipe ${this.#number}`);
        continue;
      }
      const count = Math.min(room, size - done);
      this.#append(read(done, count));
      done += count;
      this.#readers.wakeAll();
    }
    return size;
  }

  #append(bytes: Uint8Array): void {
    if (this.#start + this.#length + bytes.length > CAPACITY) {
      this.#buffer.copyWithin(0, this.#start, this.#start + this.#length);
      this.#start = 0;
    }
    this.#buffer.set(bytes, this.#start + this.#length);
    this.#length += bytes.length;
  }

  #status(protection: number): Status {
    return { kind: "pipe", number: this.#number, size: this.#length, links: 0, protection };
  }
}
