// Given, and complete: the other calls that touch descriptors. They work on your tables.
import { type Caller, type Handler, SystemError, type Task } from "nachos";
import { MAX_DESCRIPTORS } from "./descriptors.ts";
import type { Processes } from "./processes.ts";
import { PipeEnd } from "./stream.ts";

const FIRST_THREE = [0, 1, 2], ALL = [...Array(MAX_DESCRIPTORS).keys()];
const STAT_BYTES = 20;

export function otherCalls(processes: Processes): Record<string, Handler> {
  const tableOf = ({ process }: Caller) => processes.descriptorsOf(process.id);

  /** A plain function, so the child cannot run before it has its descriptors. */
  function bequeath(caller: Caller, ids: readonly number[], child: number): number {
    processes.descriptorsOf(child).inherit(tableOf(caller), ids);
    return child;
  }

  return {
    *Exec(caller, line): Task<number> {
      return bequeath(caller, FIRST_THREE, yield* caller.standard("Exec", line));
    },

    *ExecV(caller, argc, argv): Task<number> {
      return bequeath(caller, FIRST_THREE, yield* caller.standard("ExecV", argc, argv));
    },

    *Spawn(caller, argc, argv, address): Task<number> {
      const ids = caller.memory.readWords(address, 3);
      if (!ids.every((id) => tableOf(caller).isOpen(id))) throw new SystemError("EBADF");
      return bequeath(caller, ids, yield* caller.standard("ExecV", argc, argv));
    },

    *ProcessFork(caller): Task<number> {
      return bequeath(caller, ALL, yield* caller.standard("ProcessFork"));
    },

    *Pipe(caller, address): Task<number> {
      caller.memory.checkWritable(address, 8);
      const table = tableOf(caller), pipe = caller.newPipe(), reading = table.add(new PipeEnd(pipe, true));
      try {
        caller.memory.writeWords(address, [reading, table.add(new PipeEnd(pipe, false))]);
        return 1;
      } catch (error) {
        yield* table.close(reading);
        throw error;
      }
    },

    *FStat(caller, id, address): Task<number> {
      caller.memory.checkWritable(address, STAT_BYTES);
      caller.memory.writeWords(address, yield* tableOf(caller).use(id, (stream) => stream.stat()));
      return 1;
    },

    *Truncate(caller, id, size): Task<number> {
      if (size < 0) throw new SystemError("EINVAL");
      yield* tableOf(caller).use(id, (stream) => stream.truncate(size));
      return 1;
    },
  };
}
