// Threads and children may share the position, so a lock makes each transfer and its move one step.
import { type Caller, type Lock, type OpenFile, SystemError, type Task, type Threads } from "nachos";
import type { Stream } from "./stream.ts";

export const RO = 1, RW = 2, APPEND = 3;
const FILE = 1;

export class FileStream implements Stream {
  readonly canRead: boolean;
  readonly canWrite: boolean;
  readonly #lock: Lock;
  #position = 0;

  constructor(readonly file: OpenFile, readonly mode: number, threads: Threads) {
    this.canRead = mode !== APPEND;
    this.canWrite = mode !== RO;
    this.#lock = threads.newLock("a position");
  }

  *read({ memory }: Caller, address: number, size: number): Task<number> {
    yield* this.#lock.acquire();
    try {
      const bytes = yield* this.file.read(this.#position, size);
      memory.write(address, bytes);
      this.#position += bytes.length;
      return bytes.length;
    } finally {
      yield* this.#lock.release();
    }
  }

  *write({ memory }: Caller, address: number, size: number): Task<number> {
    const bytes = memory.read(address, size);
    if (this.mode === APPEND) return (yield* this.file.append(bytes)).count;
    yield* this.#lock.acquire();
    try {
      const count = yield* this.file.write(this.#position, bytes);
      this.#position += count;
      return count;
    } finally {
      yield* this.#lock.release();
    }
  }

  *seek(position: number): Task {
    yield* this.#lock.acquire();
    this.#position = position;
    yield* this.#lock.release();
  }

  *truncate(size: number): Task {
    if (!this.canWrite) throw new SystemError("EINVAL");
    yield* this.file.truncate(size);
  }

  *stat(): Task<number[]> {
    const { number, size, links, protection } = yield* this.file.stat();
    return [FILE, number, size, links, protection];
  }

  close(): Task {
    return this.file.close();
  }
}
