import type { InterruptibleCondition, Lock, Pipe, Source, Target, Task, Threads } from "nachos";

/** The most that a pipe holds, and the largest write that is never mixed with another. */
const CAPACITY = 4096;

class MyPipe implements Pipe {
  /** How many bytes it holds. */
  size = 0;
  readonly #buffer = new Uint8Array(CAPACITY);
  readonly #lock: Lock;
  readonly #data: InterruptibleCondition;

  constructor(threads: Threads, name: string) {
    this.#lock = threads.newLock(name);
    this.#data = threads.newCondition(`data in ${name}`, this.#lock);
  }

  /** Waits for data, fills the target once with what there is, and gives the count. Gives 0 when no more can come. */
  *read(target: Target): Task<number> {
    throw new Error("read is not written yet");
  }

  /** Takes all of the source, waiting for room, and gives its size. */
  *write(source: Source): Task<number> {
    throw new Error("write is not written yet");
  }

  /** The last reader has gone. */
  *closeReadEnd(): Task {
    throw new Error("closeReadEnd is not written yet");
  }

  /** The last writer has gone. */
  *closeWriteEnd(): Task {
    throw new Error("closeWriteEnd is not written yet");
  }
}

/** The kernel calls this for each `Pipe`. `name` is like "pipe 3". */
export default function newPipe(threads: Threads, name: string): Pipe {
  return new MyPipe(threads, name);
}
