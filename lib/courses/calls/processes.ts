// Processes, threads and time.
import { DONE } from "../../kernel/calls/handler.ts";
import { startChild } from "../../kernel/calls/process_calls.ts";
import { type Argv, readArgv, readLine } from "../../kernel/process/arguments.ts";
import { UserLock } from "../../kernel/sync/objects.ts";
import { viewOf } from "../../support/bytes.ts";
import { refusal } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";
import { type Form, form, isCalled, type Neighbours, same } from "../form.ts";
import { pairs } from "../names.ts";
import { LENT } from "../run_state.ts";
import type { Service } from "../service.ts";
import { isLikeUnix } from "./files.ts";

const EXEC = "exec forkexec";
const JOIN = "join waitpid processjoin joinprocess";
const NEW_THREAD = `fork forkthread ${pairs("create new spawn", "thread")} pthreadcreate`;
const END_THREAD = "threadexit exitthread threadfinish pthreadexit";
const JOIN_THREAD = "threadjoin jointhread pthreadjoin";

/** The bits of `Exec`'s last argument that chain children with pipes. */
const WRITES_PIPE = 2;
const READS_PIPE = 4;
/** A fault's status is 128 and a signal's number. */
const FAULT_STATUS = 128;

/** The calls of Nachos 3.4 as it comes. Its `Exit` means that the program is done. */
const ORIGINAL = /^(Halt|Exit|Exec|Join|Create|Open|Read|Write|Close|Fork|Yield)$/;

/** A course that has built on `Fork(function)` or its like has a thread end with `Exit`. */
function exitsThreads(course: Neighbours): boolean {
  const isChanged = (names: string) => (course.signatureOf(names)?.parameters.length ?? 0) > 1;
  const isOriginal = course.calls.every(({ name }) => ORIGINAL.test(name)) && !["exec", "join", "fork"].some(isChanged);
  return !isOriginal && course.has(NEW_THREAD) && course.signatureOf(NEW_THREAD)?.parameters.length !== 0;
}

/** The process lasts until its last thread is done. The first one stays, since the others may be using its stack. */
function* exitThread(service: Service, status: number): Task<number> {
  const { process, thread } = service.caller;
  if (thread.isForked && process.threads.size > 1) return yield* service.real("ThreadExit", status);
  for (const lock of [...thread.heldLocks]) if (lock instanceof UserLock) lock.release();
  while (process.threads.size > 1) {
    yield* process.unjoinedThreads.anyEnded.waitInterruptibly("the other threads to end");
  }
  return yield* service.real("Exit", status);
}

/** The caller goes on as the new program: nobody can tell that it only waits for it. */
function* execInPlace(service: Service, name: number): Task<number> {
  return yield* service.real("Exit", yield* service.real("Join", yield* service.real("Exec", name)));
}

/** The child's `argv` is as given, and need not begin with its name. */
function execWith({ caller }: Service, name: number, argc: number, argv: number, ids?: number[]): Task<number> {
  const words: Argv = argc === 0 ? [] : readArgv(caller.memory, argc, argv);
  return startChild(caller, words, ids, readLine(caller.memory, name));
}

function execWithList(service: Service, name: number, argv: number): Task<number> {
  let argc = 0;
  while (argv !== 0 && service.caller.memory.readWords(argv + 4 * argc, 1)[0] !== 0) argc++;
  return execWith(service, name, argc, argv);
}

function* execInPipeline(service: Service, name: number, argc: number, argv: number, options: number): Task<number> {
  if ((options & (READS_PIPE | WRITES_PIPE)) === 0) return yield* execWith(service, name, argc, argv);
  const { caller: { process }, state: { pipelines } } = service;
  const input = options & READS_PIPE ? pipelines.get(process) : 0;
  if (input === undefined) throw refusal("EINVAL", "no earlier child writes to a pipe");
  const ends = new Uint8Array(8);
  if (options & WRITES_PIPE) yield* service.lending(ends, "Pipe", LENT);
  const [next, output] = options & WRITES_PIPE ? [0, 4].map((at) => viewOf(ends).getInt32(at, true)) : [undefined, 1];
  const unneeded = [pipelines.get(process), next === undefined ? undefined : output];
  if (next === undefined) pipelines.delete(process);
  else pipelines.set(process, next);
  try {
    return yield* execWith(service, name, argc, argv, [input, output!, 2]);
  } finally {
    for (const id of unneeded) {
      if (id !== undefined && process.descriptors.entries[id]) yield* service.real("Close", id);
    }
  }
}

/** Gives 1 after an exit, and 0 after a fault. */
function* joinWithStatus(service: Service, id: number, address: number): Task<number> {
  const { memory, system } = service.caller;
  if (address !== 0) memory.checkWritable(address, 4);
  const status = yield* service.real("Join", id);
  if (address !== 0) memory.writeWords(address, [status]);
  return status > FAULT_STATUS && system.processes.figures()[id - 1]?.faulted ? 0 : 1;
}

/** As `pthread_join`: the thread's code goes to the address, unless that is null. */
function* joinThreadWithCode(service: Service, id: number, address: number): Task<number> {
  const { memory } = service.caller;
  if (address !== 0) memory.checkWritable(address, 4);
  const code = yield* service.real("ThreadJoin", id);
  if (address !== 0) memory.writeWords(address, [code]);
  return 0;
}

const WITH_ARGUMENTS = { name: "string", argc: "int", argv: "strings" } as const;

export const PROCESS_FORMS: readonly Form[] = [
  form("halt", {}, (service) => service.caller.process.parent === 0 ? service.real("Halt") : DONE, {
    when: isLikeUnix,
  }),
  same("Halt", "", { isUsual: true }),
  form("exit", { status: "int" }, exitThread, { when: (_, course) => exitsThreads(course) }),
  same("Exit", "", { isUsual: true }),

  form("exec", { name: "string" }, execInPlace, {
    when: ({ givesResult }, course) => !givesResult && course.signatureOf("fork")?.parameters.length === 0,
  }),
  same("Exec", EXEC, { isUsual: true }),
  form(EXEC, { name: "source", length: "int" }, (service, name, length) => {
    return service.withName(service.counted(name, length), "Exec");
  }, { when: (signature) => isCalled(signature, 1, /len|size|^$/) }),
  form(EXEC, { name: "string", joinable: "int" }, (service, name) => service.real("Exec", name), {
    when: (signature) => isCalled(signature, 1, /join/),
  }),
  form(`${EXEC} execv`, WITH_ARGUMENTS, (service, name, argc, argv) => execWith(service, name, argc, argv)),
  form(EXEC, { ...WITH_ARGUMENTS, options: "int" }, execInPipeline),
  form(`${EXEC} execv`, { name: "string", argv: "list" }, execWithList),
  form(EXEC, { name: "string", argv: "list", flag: "int" }, execWithList),
  same("ExecV"),
  same("Join", JOIN, { isUsual: true }),
  form(JOIN, { id: "int", status: "reference" }, joinWithStatus),
  // Elsewhere `Wait` is a semaphore's.
  same("Join", "wait", { when: (signature) => isCalled(signature, 0, /^pid|child|proc/) }),

  same("ProcessFork", "fork forkprocess"),
  same("ThreadFork", NEW_THREAD),
  same("ThreadStart", `${NEW_THREAD} threadfork`),
  // The original's kernel passes a function as an int, and some courses' calls do too.
  form(`${NEW_THREAD} threadfork`, { function: "word", argument: "word" }, (service, start, argument) => {
    return service.real("ThreadStart", start, argument);
  }, { when: (signature) => isCalled(signature, 0, /^(f|fn|func\w*)$/) }),
  same("ThreadYield", "yield yieldthread schedyield"),
  same("ThreadExit", END_THREAD),
  form(END_THREAD, {}, (service) => service.real("ThreadExit", 0)),
  form(END_THREAD, { code: "word" }, (service, code) => service.real("ThreadExit", code)),
  same("ThreadJoin", JOIN_THREAD, { isUsual: true }),
  form(JOIN_THREAD, { id: "int", code: "reference" }, joinThreadWithCode),

  same("GetPid", "getspaceid getprocessid mypid"),
  same("GetParentPid", "getppid getparentid"),
  form("getthreadid gettid threadid threadself", {}, ({ caller }) => caller.thread.id),
  same("Sleep", "threadsleep delay"),
  same(
    "Ticks",
    "time gettime clock getticks gettick gettickcount gettotalticks uptime systime getsystemtime currenttime",
  ),
];
