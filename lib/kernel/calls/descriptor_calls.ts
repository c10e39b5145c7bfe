// The calls on a descriptor. They check the arguments; what a transfer means is up to the stream.
import { SystemError } from "../../support/errno.ts";
import type { Task } from "../../threads/scheduler.ts";
import { operationOf, type Stream } from "../io/stream.ts";
import type { UserMemory } from "../memory/user_memory.ts";
import { type Caller, DONE, type Handler } from "./handler.ts";
import { STATUS_BYTES, statusWords } from "./path_calls.ts";

export const DESCRIPTOR_CALLS = {
  Read({ process, memory }: Caller, address: number, size: number, id: number): Task<number> {
    return process.descriptors.use(id, (stream) => readInto(stream, memory, address, size));
  },

  Write({ process, memory }: Caller, address: number, size: number, id: number): Task<number> {
    return process.descriptors.use(id, (stream) => writeFrom(stream, memory, address, size));
  },

  *Seek({ process }: Caller, position: number, id: number): Task<number> {
    if (position < 0) throw new SystemError("EINVAL", "negative position");
    yield* process.descriptors.use(id, (stream) => operationOf(stream, "seek", "ESPIPE")(position));
    return position;
  },

  *Truncate({ process }: Caller, id: number, size: number): Task<number> {
    if (size < 0) throw new SystemError("EINVAL", "negative size");
    yield* process.descriptors.use(id, (stream) => operationOf(stream, "truncate", "EINVAL")(size));
    return DONE;
  },

  FStat({ process, memory }: Caller, id: number, info: number): Task<number> {
    return process.descriptors.use(id, (stream) => statInto(stream, memory, info));
  },

  *Close({ process }: Caller, id: number): Task<number> {
    yield* process.descriptors.close(id);
    return DONE;
  },

  Pipe({ system, process, memory }: Caller, ids: number): number {
    memory.checkWritable(ids, 8);
    process.descriptors.checkRoomFor(2);
    const { readEnd, writeEnd } = system.newPipe();
    memory.writeWords(ids, [process.descriptors.add(readEnd), process.descriptors.add(writeEnd)]);
    return DONE;
  },
} satisfies Record<string, Handler>;

function* readInto(stream: Stream, memory: UserMemory, address: number, size: number): Task<number> {
  const read = operationOf(stream, "read", "EBADF");
  memory.checkWritable(address, size);
  return size === 0 ? 0 : yield* read({ size, fill: (bytes) => memory.write(address, bytes) });
}

function* writeFrom(stream: Stream, memory: UserMemory, address: number, size: number): Task<number> {
  const write = operationOf(stream, "write", "EBADF");
  memory.checkReadable(address, size);
  return size === 0 ? 0 : yield* write({ size, read: (offset, length) => memory.read(address + offset, length) });
}

function* statInto(stream: Stream, memory: UserMemory, info: number): Task<number> {
  memory.checkWritable(info, STATUS_BYTES);
  const status = stream.stat();
  memory.writeWords(info, statusWords("kind" in status ? status : yield* status));
  return DONE;
}
