import { OPEN_MODES } from "../../abi/system_calls.ts";
import { READ, WRITE } from "../../fs/format/header.ts";
import type { OpenFile } from "../../fs/interface.ts";
import type { Lock } from "../../threads/synchronization.ts";
import type { Task } from "../../threads/task.ts";
import type { Threads } from "../../threads/threads.ts";
import type { KernelMemory } from "./kernel_memory.ts";
import type { Operation, Source, Status, Stream, Target } from "./stream.ts";

export type OpenMode = keyof typeof OPEN_MODES;

export const NEEDED_PROTECTION: Readonly<Record<OpenMode, number>> = { RO: READ, RW: READ | WRITE, APPEND: WRITE };

const FORBIDDEN: Readonly<Record<OpenMode, readonly Operation[]>> = {
  RO: ["write", "truncate"],
  RW: [],
  APPEND: ["read"],
};

/** Below every lock of the file system. */
const POSITION_LOCK_RANK = -1;

export function openModeOf(number: number): OpenMode | undefined {
  return (Object.keys(OPEN_MODES) as OpenMode[]).find((mode) => OPEN_MODES[mode] === number);
}

/**
 * An open file with its position. Threads and children may share it, so a lock makes each transfer and its move of the
 * position one step. User memory is copied outside the file system, and so outside its locks.
 */
export class FileStream implements Stream {
  position = 0;
  readonly #file: OpenFile;
  readonly #lock: Lock;
  readonly #kernelMemory: KernelMemory;

  /** `path` is what it was opened by. */
  constructor(file: OpenFile, readonly path: string, readonly mode: OpenMode, threads: Threads, memory: KernelMemory) {
    this.#file = file;
    this.#lock = threads.newLock("a file position", POSITION_LOCK_RANK);
    this.#kernelMemory = memory;
  }

  get description(): string {
    return `a file opened ${this.mode}`;
  }

  get forbidden(): readonly Operation[] {
    return FORBIDDEN[this.mode];
  }

  *read(target: Target): Task<number> {
    yield* this.#kernelMemory.take(target.size);
    yield* this.#lock.acquire();
    try {
      const bytes = yield* this.#file.read(this.position, target.size);
      target.fill(bytes);
      this.position += bytes.length;
      return bytes.length;
    } finally {
      this.#kernelMemory.giveBack(target.size);
      yield* this.#lock.release();
    }
  }

  *write(source: Source): Task<number> {
    yield* this.#kernelMemory.take(source.size);
    yield* this.#lock.acquire();
    try {
      const bytes = source.read(0, source.size);
      if (this.mode === "APPEND") {
        const { count, end } = yield* this.#file.append(bytes);
        this.position = end;
        return count;
      }
      const count = yield* this.#file.write(this.position, bytes);
      this.position += count;
      return count;
    } finally {
      this.#kernelMemory.giveBack(source.size);
      yield* this.#lock.release();
    }
  }

  *seek(position: number): Task {
    yield* this.#lock.acquire();
    this.position = position;
    yield* this.#lock.release();
  }

  truncate(size: number): Task {
    return this.#file.truncate(size);
  }

  stat(): Task<Status> {
    return this.#file.stat();
  }

  close(): Task {
    return this.#file.close();
  }
}
