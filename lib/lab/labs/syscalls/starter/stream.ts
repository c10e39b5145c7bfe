// Given, and complete: what a descriptor leads to, and the two kinds that are not files.
import { type Caller, type Pipe, SystemError, type Task } from "nachos";

/** A file, the console, or an end of a pipe. */
export interface Stream {
  readonly canRead: boolean;
  readonly canWrite: boolean;
  /** Both give the count. They trust the handler: the direction is allowed, the buffer is sound, `size` is above 0. */
  read(caller: Caller, address: number, size: number): Task<number>;
  write(caller: Caller, address: number, size: number): Task<number>;
  /** Only a file has a position. The others refuse. */
  seek(position: number): Task;
  truncate(size: number): Task;
  /** The five ints of `FStat`. */
  stat(): Task<number[]>;
  /** The last call, made once, when no other is under way. */
  close(): Task;
}

const CONSOLE = 3, PIPE = 4, READ = 4, WRITE = 2;

class Device {
  readonly canWrite: boolean;

  constructor(readonly canRead: boolean) {
    this.canWrite = !canRead;
  }

  *seek(): Task {
    throw new SystemError("ESPIPE");
  }

  *truncate(): Task {
    throw new SystemError("EINVAL");
  }
}

/** The kernel's driver does the work. `channel` is 0 for input, 1 for output and 2 for errors. */
export class ConsoleStream extends Device implements Stream {
  constructor(readonly channel: number) {
    super(channel === 0);
  }

  read(caller: Caller, address: number, size: number): Task<number> {
    return caller.standard("Read", address, size, 0);
  }

  write(caller: Caller, address: number, size: number): Task<number> {
    return caller.standard("Write", address, size, this.channel === 2 ? 2 : 1);
  }

  *stat(): Task<number[]> {
    return [CONSOLE, 0, 0, 0, this.canRead ? READ : WRITE];
  }

  *close(): Task {}
}

export class PipeEnd extends Device implements Stream {
  constructor(readonly pipe: Pipe, canRead: boolean) {
    super(canRead);
  }

  read({ memory }: Caller, address: number, size: number): Task<number> {
    return this.pipe.read({ size, fill: (bytes) => memory.write(address, bytes) });
  }

  write({ memory }: Caller, address: number, size: number): Task<number> {
    return this.pipe.write({ size, read: (offset, length) => memory.read(address + offset, length) });
  }

  *stat(): Task<number[]> {
    return [PIPE, 0, this.pipe.size, 0, this.canRead ? READ : WRITE];
  }

  close(): Task {
    return this.canRead ? this.pipe.closeReadEnd() : this.pipe.closeWriteEnd();
  }
}
