import { type Caller, type SystemCalls, SystemError, type Task, type Threads } from "nachos";
import { APPEND, FileStream, RO, RW } from "./file_stream.ts";
import { otherCalls } from "./other_calls.ts";
import { Processes } from "./processes.ts";

const NEEDED_PROTECTION = new Map([[RO, 4], [RW, 6], [APPEND, 2]]);

export default function systemCalls(threads: Threads): SystemCalls {
  const processes = new Processes(threads);
  const tableOf = ({ process }: Caller) => processes.descriptorsOf(process.id);

  return {
    handlers: {
      *Create({ fileSystem, process, memory }, name, protection): Task<number> {
        if (protection < 0 || protection > 7) throw new SystemError("EINVAL");
        yield* fileSystem.create(process.workingDirectory, memory.readText(name), protection);
        return 1;
      },

      *Remove({ fileSystem, process, memory }, name): Task<number> {
        yield* fileSystem.remove(process.workingDirectory, memory.readText(name));
        return 1;
      },

      *Open(caller, name, mode): Task<number> {
        const { fileSystem, process, memory } = caller, needed = NEEDED_PROTECTION.get(mode);
        if (needed === undefined) throw new SystemError("EINVAL");
        const file = yield* fileSystem.open(process.workingDirectory, memory.readText(name), needed);
        try {
          return tableOf(caller).add(new FileStream(file, mode, threads));
        } catch (error) {
          yield* file.close();
          throw error;
        }
      },

      Read: (caller, address, size, id) =>
        tableOf(caller).use(id, function* (stream) {
          if (!stream.canRead) throw new SystemError("EBADF");
          caller.memory.checkWritable(address, size);
          return size === 0 ? 0 : yield* stream.read(caller, address, size);
        }),

      Write: (caller, address, size, id) =>
        tableOf(caller).use(id, function* (stream) {
          if (!stream.canWrite) throw new SystemError("EBADF");
          caller.memory.checkReadable(address, size);
          return size === 0 ? 0 : yield* stream.write(caller, address, size);
        }),

      *Seek(caller, position, id): Task<number> {
        if (position < 0) throw new SystemError("EINVAL");
        yield* tableOf(caller).use(id, (stream) => stream.seek(position));
        return position;
      },

      *Close(caller, id): Task<number> {
        yield* tableOf(caller).close(id);
        return 1;
      },

      Join: (caller, id) => processes.join(caller.process, id),

      Exit: (caller, status) => caller.standard("Exit", status),

      ...otherCalls(processes),
    },
    processStarted: (process) => processes.started(process),
    processEnded: (process, status) => processes.ended(process, status),
  };
}
