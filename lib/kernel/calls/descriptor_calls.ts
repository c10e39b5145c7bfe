// The calls on a descriptor. They check the arguments; what a transfer means is up to the stream. Each keeps a
// reference to the stream while it works, since another thread may close the descriptor.
import { refusal, SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";
import { pipeEnds } from "../io/pipe.ts";
import { requireOperation } from "../io/stream.ts";
import { DONE, type KernelCaller, type KernelHandler } from "./handler.ts";
import { STATUS_BYTES, statusWords } from "./path_calls.ts";

export const DESCRIPTOR_CALLS = {
  *Read({ process, memory }: KernelCaller, address: number, size: number, id: number): Task<number> {
    const entry = process.descriptors.get(id);
    requireOperation(entry.stream, "read", "EBADF");
    memory.checkWritable(address, size);
    if (size === 0) return 0;
    entry.retain();
    try {
      return yield* entry.stream.read({ size, fill: (bytes) => memory.write(address, bytes) });
    } finally {
      yield* entry.release();
    }
  },

  *Write({ process, memory }: KernelCaller, address: number, size: number, id: number): Task<number> {
    const entry = process.descriptors.get(id);
    requireOperation(entry.stream, "write", "EBADF");
    memory.checkReadable(address, size);
    if (size === 0) return 0;
    let delivered = 0;
    const read = (offset: number, length: number): Uint8Array => memory.read(address + (delivered = offset), length);
    entry.retain();
    try {
      return yield* entry.stream.write({ size, read });
    } catch (error) {
      // The buffer was on the stack of a thread that has ended meanwhile. What is out cannot be taken back.
      if (delivered > 0 && error instanceof SystemError && error.code === "EFAULT") return delivered;
      throw error;
    } finally {
      yield* entry.release();
    }
  },

  Tell({ process }: KernelCaller, id: number): number {
    const { stream } = process.descriptors.get(id);
    requireOperation(stream, "seek", "ESPIPE");
    return stream.position!;
  },

  *Seek({ process }: KernelCaller, position: number, id: number): Task<number> {
    if (position < 0) throw refusal("EINVAL", "negative position");
    const entry = process.descriptors.get(id);
    requireOperation(entry.stream, "seek", "ESPIPE");
    entry.retain();
    try {
      yield* entry.stream.seek(position);
      return position;
    } finally {
      yield* entry.release();
    }
  },

  *Truncate({ process }: KernelCaller, id: number, size: number): Task<number> {
    if (size < 0) throw refusal("EINVAL", "negative size");
    const entry = process.descriptors.get(id);
    requireOperation(entry.stream, "truncate", "EINVAL");
    entry.retain();
    try {
      yield* entry.stream.truncate(size);
      return DONE;
    } finally {
      yield* entry.release();
    }
  },

  *FStat({ process, memory }: KernelCaller, id: number, info: number): Task<number> {
    const entry = process.descriptors.get(id);
    memory.checkWritable(info, STATUS_BYTES);
    entry.retain();
    try {
      const status = entry.stream.stat();
      memory.writeWords(info, statusWords("kind" in status ? status : yield* status));
      return DONE;
    } finally {
      yield* entry.release();
    }
  },

  *Close({ process }: KernelCaller, id: number): Task<number> {
    yield* process.descriptors.close(id);
    return DONE;
  },

  Pipe({ system, process, memory }: KernelCaller, ids: number): number {
    memory.checkWritable(ids, 8);
    process.descriptors.checkRoomFor(2);
    const { pipe, number } = system.newPipe();
    memory.writeWords(ids, pipeEnds(pipe, number).map((end) => process.descriptors.add(end)));
    return DONE;
  },
} satisfies Record<string, KernelHandler>;
