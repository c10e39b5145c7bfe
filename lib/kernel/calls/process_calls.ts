// The calls about processes, threads and memory.
import { ERRNOS, SystemError } from "../../support/errno.ts";
import { concatBytes } from "../../support/bytes.ts";
import { encodeText } from "../../support/text.ts";
import type { Task } from "../../threads/scheduler.ts";
import type { OpenEntry } from "../io/descriptors.ts";
import { type Argv, readArgv, readLine, splitAtBlanks } from "../process/arguments.ts";
import { endProcess } from "../process/process.ts";
import { type Caller, DONE, type Handler } from "./handler.ts";

const STANDARD_DESCRIPTORS = [0, 1, 2];

export const PROCESS_CALLS = {
  Halt({ system }: Caller): number {
    system.halt();
    return DONE;
  },

  Exit({ process }: Caller, status: number): number {
    endProcess(process, { by: "exit", status });
    return DONE;
  },

  Exec(caller: Caller, line: number): Task<number> {
    return startChild(caller, splitAtBlanks(readLine(caller.memory, line)));
  },

  ExecV(caller: Caller, argc: number, argv: number): Task<number> {
    return startChild(caller, readArgv(caller.memory, argc, argv));
  },

  Spawn(caller: Caller, argc: number, argv: number, ids: number): Task<number> {
    const descriptors = caller.memory.readWords(ids, STANDARD_DESCRIPTORS.length);
    return startChild(caller, readArgv(caller.memory, argc, argv), descriptors);
  },

  Join({ process }: Caller, id: number): Task<number> {
    if (process.unjoinedChildren.isJoinable(id)) return process.unjoinedChildren.join(id);
    throw new SystemError("ECHILD", `${id} is no child of this process, or was joined before`);
  },

  ThreadFork({ system, thread }: Caller, entry: number): number {
    return system.processes.forkThread(thread, entry).id;
  },

  *ThreadYield(): Task<number> {
    yield;
    return DONE;
  },

  ThreadExit({ thread }: Caller, code: number): number {
    thread.exitCode = code;
    thread.cancel();
    return DONE;
  },

  ThreadJoin({ process, thread }: Caller, id: number): Task<number> {
    if (id === thread.id) throw new SystemError("EDEADLK", "a thread cannot wait for itself");
    if (process.unjoinedThreads.isJoinable(id)) return process.unjoinedThreads.join(id);
    throw new SystemError("ESRCH", `${id} is no thread of this process, or was joined before`);
  },

  getSpaceID: ({ process }: Caller): number => process.id,

  getThreadID: ({ thread }: Caller): number => thread.id,

  Add: (_: Caller, a: number, b: number): number => a + b | 0,

  Sbrk({ process }: Caller, bytes: number): number {
    if (bytes < 0) throw new SystemError("EINVAL", "the heap cannot shrink");
    return process.space.growHeap(bytes);
  },

  LastError({ thread, memory }: Caller, buffer: number, size: number): number {
    const { lastError } = thread;
    memory.checkWritable(buffer, size);
    if (size > 0) {
      const text = encodeText(lastError?.message ?? "");
      memory.write(buffer, concatBytes([text.subarray(0, size - 1), new Uint8Array(1)]));
    }
    return lastError === undefined ? 0 : ERRNOS[lastError.code][0];
  },
} satisfies Record<string, Handler>;

/** Without `descriptors` the child gets 0, 1 and 2, of which any may be closed. */
function* startChild({ system, process, thread }: Caller, argv: Argv, descriptors?: readonly number[]): Task<number> {
  const standardFiles = (): (OpenEntry | undefined)[] =>
    descriptors?.map((id) => process.descriptors.get(id)) ??
      STANDARD_DESCRIPTORS.map((id) => process.descriptors.find(id));
  standardFiles(); // refuses a bad descriptor before any work
  const { workingDirectory } = process;
  const program = yield* system.loader.load(workingDirectory, argv);
  // While the program was read, the machine may have been told to stop, or another thread may have closed a descriptor.
  if (thread.cancelled) throw new SystemError("EINTR");
  return system.processes.start(program, { parent: process, workingDirectory, standardFiles: standardFiles() }).id;
}
