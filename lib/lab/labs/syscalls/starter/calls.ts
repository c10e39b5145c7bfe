// The handlers. Each gets the caller and the argument registers, which hold whatever the program put there.
import { type Caller, type SystemCalls, SystemError, type Task, type Threads } from "nachos";
import { otherCalls } from "./other_calls.ts";
import { Processes } from "./processes.ts";

/** The kernel calls this once, as it boots. */
export default function systemCalls(threads: Threads): SystemCalls {
  const processes = new Processes(threads);
  const tableOf = ({ process }: Caller) => processes.descriptorsOf(process.id);

  return {
    handlers: {
      *Create(caller, name, protection): Task<number> {
        throw new SystemError("ENOSYS", "Create is not written yet");
      },

      *Remove(caller, name): Task<number> {
        throw new SystemError("ENOSYS", "Remove is not written yet");
      },

      *Open(caller, name, mode): Task<number> {
        throw new SystemError("ENOSYS", "Open is not written yet");
      },

      *Read(caller, address, size, id): Task<number> {
        throw new SystemError("ENOSYS", "Read is not written yet");
      },

      // It works, but checks nothing.
      *Write(caller, address, size, id): Task<number> {
        return yield* tableOf(caller).use(id, function* (stream) {
          return yield* stream.write(caller, address, size);
        });
      },

      *Seek(caller, position, id): Task<number> {
        throw new SystemError("ENOSYS", "Seek is not written yet");
      },

      *Close(caller, id): Task<number> {
        throw new SystemError("ENOSYS", "Close is not written yet");
      },

      Join: (caller, id) => processes.join(caller.process, id),

      // The kernel stops the threads and frees the memory. The rest of Exit is processes.ended.
      Exit: (caller, status) => caller.standard("Exit", status),

      ...otherCalls(processes),
    },
    processStarted: (process) => processes.started(process),
    processEnded: (process, status) => processes.ended(process, status),
  };
}
