// The calls about processes and their memory.
import { ERRNOS, refusal } from "../../support/errno.ts";
import { concatBytes } from "../../support/bytes.ts";
import { encodeText } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import type { StreamEntry } from "../io/descriptors.ts";
import { type Argv, readArgv, readLine, splitAtBlanks } from "../process/arguments.ts";
import { DONE, type KernelCaller, type KernelHandler } from "./handler.ts";

const STANDARD_DESCRIPTORS = [0, 1, 2];

export const PROCESS_CALLS = {
  Halt({ system }: KernelCaller): number {
    system.halt();
    return DONE;
  },

  Exit({ system, process }: KernelCaller, status: number): number {
    system.processes.end([process], { by: "exit", status });
    return DONE;
  },

  Exec(caller: KernelCaller, line: number): Task<number> {
    return startChild(caller, splitAtBlanks(readLine(caller.memory, line)));
  },

  ExecV(caller: KernelCaller, argc: number, argv: number): Task<number> {
    return startChild(caller, readArgv(caller.memory, argc, argv));
  },

  Spawn(caller: KernelCaller, argc: number, argv: number, ids: number): Task<number> {
    const descriptors = caller.memory.readWords(ids, STANDARD_DESCRIPTORS.length);
    return startChild(caller, readArgv(caller.memory, argc, argv), descriptors);
  },

  *Join({ system, process }: KernelCaller, id: number): Task<number> {
    if (!process.unjoinedChildren.isJoinable(id)) {
      throw refusal("ECHILD", `${id} is no child of this process, or was joined before`);
    }
    const status = yield* process.unjoinedChildren.join(id);
    system.listener?.({ type: "join", kind: "process", id });
    return status;
  },

  ProcessFork({ system, thread }: KernelCaller): number {
    return system.processes.fork(thread).id;
  },

  GetPid: ({ process }: KernelCaller): number => process.id,

  GetParentPid: ({ process }: KernelCaller): number => process.parent,

  Add: (_: KernelCaller, a: number, b: number): number => a + b | 0,

  Sbrk({ process }: KernelCaller, bytes: number): number {
    if (bytes < 0) throw refusal("EINVAL", "the heap cannot shrink");
    return process.space.growHeap(bytes);
  },

  LastError({ thread, memory }: KernelCaller, buffer: number, size: number): number {
    const { lastError } = thread;
    memory.checkWritable(buffer, size);
    if (size > 0) {
      const text = encodeText(lastError?.message ?? "");
      memory.write(buffer, concatBytes([text.subarray(0, size - 1), new Uint8Array(1)]));
    }
    return lastError === undefined ? 0 : ERRNOS[lastError.code][0];
  },
} satisfies Record<string, KernelHandler>;

/** Without `descriptors` the child gets 0, 1 and 2, of which any may be closed. Without `path` it is `argv[0]`. */
export function* startChild(
  { system, process, thread }: KernelCaller,
  argv: Argv,
  descriptors?: readonly number[],
  path?: Uint8Array,
): Task<number> {
  const inherited = (): (StreamEntry | undefined)[] =>
    descriptors?.map((id) => process.descriptors.get(id)) ??
      STANDARD_DESCRIPTORS.map((id) => process.descriptors.entries[id]);
  inherited(); // refuses a bad descriptor before any work
  const { workingDirectory } = process;
  const program = yield* system.loader.load(workingDirectory, argv, path);
  // While the program was read, the machine may have been told to stop, or another thread may have closed a descriptor.
  if (thread.cancelled) throw refusal("EINTR");
  return system.processes.start(program, { parent: process, workingDirectory, streams: inherited() }).id;
}
