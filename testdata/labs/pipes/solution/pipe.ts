import type { InterruptibleCondition, Lock, Pipe, Source, Target, Task, Threads } from "nachos";

const CAPACITY = 4096;

class MyPipe implements Pipe {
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
      const bytes = new Uint8Array(Math.min(target.size, this.size));
      for (let at = 0; at < bytes.length; at++) bytes[at] = this.#buffer[(this.#start + at) % CAPACITY];
      target.fill(bytes);
      this.#start = (this.#start + bytes.length) % CAPACITY;
      this.size -= bytes.length;
      yield* this.#room.broadcast();
      return bytes.length;
    } finally {
      yield* this.#lock.release();
    }
  }

  *write(source: Source): Task<number> {
    const needed = source.size <= CAPACITY ? source.size : 1;
    yield* this.#lock.acquire();
    try {
      let done = 0;
      while (done < source.size) {
        while (CAPACITY - this.size < needed && this.#hasReaders) yield* this.#room.waitInterruptibly();
        if (!this.#hasReaders) break;
        const bytes = source.read(done, Math.min(CAPACITY - this.size, source.size - done));
        for (const byte of bytes) this.#buffer[(this.#start + this.size++) % CAPACITY] = byte;
        done += bytes.length;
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
}

export default function newPipe(threads: Threads, name: string): Pipe {
  return new MyPipe(threads, name);
}
