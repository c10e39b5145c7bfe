// The one table of system calls. Dispatch, traces, the headers, the stubs and the fuzzer all follow from it, so a new
// call is a row here and a handler of the same name in kernel/calls.

/** What an argument register holds. It decides the C type and how a trace shows the value. */
export type ParameterKind =
  | "int"
  | "word" // an int or a pointer; only as the last argument
  | "mode" // RO, RW or APPEND
  | "protection" // r=4, w=2, x=1
  | "object" // the id of a semaphore, lock or condition
  | "string" // NUL-terminated
  | "strings" // an argv, whose count is the argument before it
  | "source" // bytes that the call reads, whose count is the argument after it
  | "target" // bytes that the call fills, whose count is the argument after it
  | "message" // a target that gets a NUL-terminated string
  | "descriptors" // three ints that the call reads
  | "pair" // two ints that it fills
  | "status" // five ints that it fills
  | "function";

/** How each kind is written in a prototype. */
export const C_DECLARATORS: Readonly<Record<ParameterKind, string>> = {
  int: "int NAME",
  word: "... /* NAME */",
  mode: "int NAME",
  protection: "int NAME",
  object: "int NAME",
  string: "const char *NAME",
  strings: "char *const NAME[]",
  source: "const void *NAME",
  target: "void *NAME",
  message: "void *NAME",
  descriptors: "int NAME[]",
  pair: "int NAME[]",
  status: "int NAME[]",
  function: "void (*NAME)()",
};

/** A row of the table of system calls. */
export interface SystemCall {
  /** What the caller puts in $v0. */
  readonly number: number;
  /** By name, in register order from $a0. */
  readonly parameters: Readonly<Record<string, ParameterKind>>;
  /** One sentence, for the header. */
  readonly summary?: string;
  /** What comes back, if not an int. */
  readonly result?: "pointer" | "never";
  /** Whether the trace of files shows it. */
  readonly isAboutFiles?: boolean;
  /** The original passes only the first argument. This stands in for the second. */
  readonly impliedSecond?: number;
}

/** The second argument of `Open`. */
export const OPEN_MODES = { RO: 1, RW: 2, APPEND: 3 } as const;

/** The first word that `Stat` fills in. */
export const STAT_KINDS = { file: 1, directory: 2, console: 3, pipe: 4 } as const;

type Parameters = SystemCall["parameters"];

function call(number: number, parameters: Parameters, summary: string, more?: Partial<SystemCall>): SystemCall {
  return { number, parameters, summary, ...more };
}

function fileCall(number: number, parameters: Parameters, summary: string, impliedSecond?: number): SystemCall {
  return call(number, parameters, summary, { isAboutFiles: true, impliedSecond });
}

/** `<syscall.h>`. Programs own every name that is not here, so this part never grows. */
export const BASIC_CALLS = {
  Halt: call(0, {}, "Stops the machine.", { result: "never" }),
  Exit: call(1, { status: "int" }, "Ends the process and all its threads.", { result: "never" }),
  Exec: call(2, { line: "string" }, "Starts a program; the line is split at blanks. Gives its id."),
  Join: call(3, { id: "int" }, "Waits for a child and gives its status."),
  Create: fileCall(4, { name: "string", protection: "protection" }, "Makes an empty file: r=4, w=2, x=1.", 6),
  Remove: fileCall(5, { name: "string" }, "Removes a name; whoever has the file open keeps it."),
  Open: fileCall(
    6,
    { name: "string", mode: "mode" },
    "Opens a file RO, RW or APPEND. Gives a descriptor.",
    OPEN_MODES.RW,
  ),
  Read: fileCall(7, { buffer: "target", size: "int", id: "int" }, "Gives the bytes read, 0 at the end."),
  Write: fileCall(8, { buffer: "source", size: "int", id: "int" }, "Gives the bytes written."),
  Seek: fileCall(9, { position: "int", id: "int" }, "Moves to a position in a file, and gives it."),
  Close: fileCall(10, { id: "int" }, "Closes a descriptor."),
  ThreadFork: call(11, { function: "function" }, "Starts a thread in this address space. Gives its id."),
  ThreadYield: call(12, {}, "Lets another thread run."),
  ExecV: call(13, { argc: "int", argv: "strings" }, "As Exec, with the arguments given."),
  ThreadExit: call(14, { code: "int" }, "Ends this thread.", { result: "never" }),
  ThreadJoin: call(15, { id: "int" }, "Waits for a thread and gives its code."),
  Add: call(42, { a: "int", b: "int" }, "Gives the sum."),
  Mkdir: fileCall(200, { path: "string" }, "Makes a directory."),
  Rmdir: fileCall(201, { path: "string" }, "Removes an empty directory."),
  Chdir: fileCall(202, { path: "string" }, "Changes the working directory."),
  Getcwd: fileCall(203, { buffer: "target", size: "int" }, "Fills in the working directory's path. Gives its length."),
  ReadDir: fileCall(
    204,
    { path: "string", buffer: "target", size: "int" },
    "Lists sorted names, each with a NUL, if they fit. Gives the bytes needed.",
  ),
  Stat: fileCall(205, { path: "string", info: "status" }, "Fills in kind, number, size, links and protection."),
  FStat: fileCall(206, { id: "int", info: "status" }, "As Stat, for a descriptor."),
  Rename: fileCall(207, { from: "string", to: "string" }, "Moves a name atomically, replacing a file."),
  Link: fileCall(208, { from: "string", to: "string" }, "Gives a file a second name."),
  Chmod: fileCall(209, { path: "string", protection: "protection" }, "Sets protection."),
  Truncate: fileCall(210, { id: "int", size: "int" }, "Cuts a file, or grows it with zeros."),
  Pipe: call(211, { ids: "pair" }, "Makes a pipe: ids[0] reads, ids[1] writes."),
  Spawn: call(
    212,
    { argc: "int", argv: "strings", ids: "descriptors" },
    "As ExecV; the three ids become the child's descriptors 0-2.",
  ),
  Sbrk: call(213, { bytes: "int" }, "Grows the heap and gives its old end.", { result: "pointer" }),
  DiskSpace: fileCall(214, { info: "pair" }, "Fills in total and free bytes."),
  LastError: call(
    215,
    { buffer: "message", size: "int" },
    "Fills in why this thread's last failed call gave -1. Gives the errno.",
  ),
} as const;

/** `<nachos.h>`. */
export const FURTHER_CALLS = {
  SemCreate: call(216, { value: "int" }, "Makes a semaphore. Gives its id."),
  SemOpen: call(217, { name: "string", value: "int" }, "Gives the id of a shared semaphore, made on first use."),
  SemWait: call(218, { id: "object" }, "Waits until the value is above 0, and takes 1."),
  SemSignal: call(219, { id: "object" }, "Adds 1."),
  LockCreate: call(220, {}, "Makes a lock. Gives its id."),
  LockAcquire: call(221, { id: "object" }, "Waits until this thread has the lock."),
  LockRelease: call(222, { id: "object" }, "Gives up a lock that this thread has."),
  CondCreate: call(223, {}, "Makes a condition. Gives its id."),
  CondWait: call(224, { id: "object", lock: "object" }, "Releases the lock, waits for a signal, and takes it again."),
  CondSignal: call(225, { id: "object" }, "Wakes one waiter, if there is any."),
  CondBroadcast: call(226, { id: "object" }, "Wakes every waiter."),
  Destroy: call(227, { id: "object" }, "Gives back a semaphore, lock or condition."),
  ThreadStart: call(228, { function: "function", argument: "word" }, "As ThreadFork, with an int or a pointer for it."),
  Sleep: call(229, { ticks: "int" }, "Waits for at least so many ticks."),
  Ticks: call(230, {}, "Gives the low 32 bits of the ticks since boot."),
  GetPid: call(231, {}, "Gives this process's id."),
  GetParentPid: call(232, {}, "Gives the id of the process that started this one, or 0."),
  ProcessFork: call(233, {}, "Copies this process. Gives the child's id, and 0 in the child."),
  SetPriority: call(234, { priority: "int" }, "Sets this thread's priority, from 0 to 63. Higher goes first."),
  Tell: fileCall(237, { id: "int" }, "Gives the position in a file."),
} as const;

/** In no header: only the C library makes them. */
const LIBRARY_CALLS = {
  LibraryLock: call(235, {}, "Takes the process's lock on the heap and the streams. Its holder may take it again."),
  LibraryUnlock: call(236, {}, "Undoes one LibraryLock."),
} as const;

export const SYSTEM_CALLS = { ...BASIC_CALLS, ...FURTHER_CALLS, ...LIBRARY_CALLS } as const;

export type SystemCallName = keyof typeof SYSTEM_CALLS;

/** A numbering of the system calls: ours, or that of a release of the C++ or the Java Nachos. */
export type Abi = "native" | "4.0" | "4.1" | "3.4" | "5.0j";

export const ABIS: readonly Abi[] = ["native", "4.0", "4.1", "3.4", "5.0j"];
