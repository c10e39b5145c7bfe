// A pipe is a bounded buffer between a reading end and a writing end. Each end is one entry in the table of streams,
// so "the writers are gone" is simply that entry's close.
import { READ, WRITE } from "../../fs/format/header.ts";
import type { Lock } from "../../threads/synchronization.ts";
import type { Task } from "../../threads/task.ts";
import type { InterruptibleCondition, Threads } from "../../threads/threads.ts";
import type { Source, Stream, Target } from "./stream.ts";

/** The part that is a pipe. Many threads call it at once. Neither end is closed while a call on it is under way. */
export interface Pipe {
  /** The bytes that it holds. */
  readonly size: number;
  /** Waits for data, fills the target once with what there is, and gives the count. Gives 0 when no more can come. */
  read(target: Target): Task<number>;
  /**
   * Takes all of the source, waiting for room, and gives its size. Up to 4,096 bytes are never mixed with another
   * write. Once the readers are gone, what is left is discarded.
   */
  write(source: Source): Task<number>;
  /** The last reader has gone. */
  closeReadEnd(): Task;
  /** The last writer has gone. */
  closeWriteEnd(): Task;
}

export function pipeEnds(pipe: Pipe, number: number): [Stream, Stream] {
  const end = (protection: number): Pick<Stream, "stat"> => ({
    stat: () => ({ kind: "pipe", number, size: pipe.size, links: 0, protection }),
  });
  return [{
    ...end(READ),
    description: "the reading end of a pipe",
    read: (target) => pipe.read(target),
    close: () => pipe.closeReadEnd(),
  }, {
    ...end(WRITE),
    description: "the writing end of a pipe",
    write: (source) => pipe.write(source),
    close: () => pipe.closeWriteEnd(),
  }];
}

/** Also the largest write that is never mixed with another. */
const CAPACITY = 4096;

export class BoundedBuffer implements Pipe {
  size = 0;
  readonly #buffer = new Uint8Array(CAPACITY);
  #start = 0;
  #hasReaders = true;
  #hasWriters = true;
  readonly #lock: Lock;
  readonly #data: InterruptibleCondition;
  readonly #room: InterruptibleCondition;

  constructor(threads: Threads, name: string) {
    this.#lock = threads.newLock(name);
    this.#data = threads.newCondition(`data in ${name}`, this.#lock);
    this.#room = threads.newCondition(`room in ${name}`, this.#lock);
  }

  *read(target: Target): Task<number> {
    yield* this.#lock.acquire();
    try {
      while (this.size === 0 && this.#hasWriters) yield* this.#data.waitInterruptibly();
      const count = Math.min(target.size, this.size);
      target.fill(this.#buffer.subarray(this.#start, this.#start + count));
      this.#start += count;
      this.size -= count;
      yield* this.#room.broadcast();
      return count;
    } finally {
      yield* this.#lock.release();
    }
  }

  *write(source: Source): Task<number> {
    const roomNeeded = source.size <= CAPACITY ? source.size : 1;
    yield* this.#lock.acquire();
    try {
      for (let done = 0; done < source.size;) {
        while (CAPACITY - this.size < roomNeeded && this.#hasReaders) yield* this.#room.waitInterruptibly();
        if (!this.#hasReaders) break;
        const count = Math.min(CAPACITY - this.size, source.size - done);
        this.#append(source.read(done, count));
        done += count;
        yield* this.#data.broadcast();
      }
      return source.size;
    } finally {
      yield* this.#lock.release();
    }
  }

  *closeReadEnd(): Task {
    yield* this.#lock.acquire();
    this.#hasReaders = false;
    yield* this.#room.broadcast();
    yield* this.#lock.release();
  }

  *closeWriteEnd(): Task {
    yield* this.#lock.acquire();
    this.#hasWriters = false;
    yield* this.#data.broadcast();
    yield* this.#lock.release();
  }

  #append(bytes: Uint8Array): void {
    if (this.#start + this.size + bytes.length > CAPACITY) {
      this.#buffer.copyWithin(0, this.#start, this.#start + this.size);
      this.#start = 0;
    }
    this.#buffer.set(bytes, this.#start + this.size);
    this.size += bytes.length;
  }
}
