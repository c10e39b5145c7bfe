// One Open of a file: the file system's opening, a mode, and a position.
import { type Caller, type OpenFile, SystemError, type Task, type Threads } from "nachos";
import type { Stream } from "./stream.ts";

export const RO = 1, RW = 2, APPEND = 3;
const FILE = 1;

export class FileStream implements Stream {
  readonly canRead: boolean = true;
  readonly canWrite: boolean = true;

  constructor(readonly file: OpenFile, readonly mode: number, threads: Threads) {}

  *read(caller: Caller, address: number, size: number): Task<number> {
    throw new SystemError("ENOSYS", "read is not written yet");
  }

  *write(caller: Caller, address: number, size: number): Task<number> {
    throw new SystemError("ENOSYS", "write is not written yet");
  }

  *seek(position: number): Task {
    throw new SystemError("ENOSYS", "seek is not written yet");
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
