// The one table of system calls. It feeds the kernel's dispatch, traces, `syscall.h` and the stubs.

/** What an argument register holds. It decides the C type and how a trace shows the value. */
export type ParameterKind =
  | "int"
  | "mode" // RO, RW or APPEND
  | "protection" // r=4, w=2, x=1
  | "string" // NUL-terminated
  | "strings" // an argv, whose count is the argument before it
  | "source" // bytes that the call reads, whose count is the argument after it
  | "target" // bytes that the call fills, whose count is the argument after it
  | "ints" // a small array of words, read or filled
  | "function";

export interface SystemCall {
  readonly number: number;
  /** In register order, from $a0. */
  readonly parameters: Readonly<Record<string, ParameterKind>>;
  readonly result: "int" | "pointer" | "void" | "never";
  /** One sentence, for the header. */
  readonly summary: string;
}

function call(
  number: number,
  parameters: SystemCall["parameters"],
  summary: string,
  result: SystemCall["result"] = "int",
): SystemCall {
  return { number, parameters, result, summary };
}

export const SYSTEM_CALLS = {
  Halt: call(0, {}, "Stops the machine.", "never"),
  Exit: call(1, { status: "int" }, "Ends the process and all its threads.", "never"),
  Exec: call(2, { line: "string" }, "Starts a program; the line is split at blanks. Gives its id."),
  Join: call(3, { id: "int" }, "Waits for a child and gives its status."),
  Create: call(4, { name: "string", protection: "protection" }, "Makes an empty file: r=4, w=2, x=1."),
  Remove: call(5, { name: "string" }, "Removes a name; whoever has the file open keeps it."),
  Open: call(6, { name: "string", mode: "mode" }, "Opens a file RO, RW or APPEND. Gives a descriptor."),
  Read: call(7, { buffer: "target", size: "int", id: "int" }, "Gives the bytes read, 0 at the end."),
  Write: call(8, { buffer: "source", size: "int", id: "int" }, "Gives the bytes written."),
  Seek: call(9, { position: "int", id: "int" }, "Moves to a position in a file, and gives it."),
  Close: call(10, { id: "int" }, "Closes a descriptor."),
  ThreadFork: call(11, { function: "function" }, "Starts a thread in this address space. Gives its id."),
  ThreadYield: call(12, {}, "Lets another thread run."),
  ExecV: call(13, { argc: "int", argv: "strings" }, "As Exec, with the arguments given."),
  ThreadExit: call(14, { code: "int" }, "Ends this thread.", "never"),
  ThreadJoin: call(15, { id: "int" }, "Waits for a thread and gives its code."),
  Add: call(42, { a: "int", b: "int" }, "Gives the sum."),
  Mkdir: call(200, { path: "string" }, "Makes a directory."),
  Rmdir: call(201, { path: "string" }, "Removes an empty directory."),
  Chdir: call(202, { path: "string" }, "Changes the working directory."),
  Getcwd: call(203, { buffer: "target", size: "int" }, "Fills in the working directory's path. Gives its length."),
  ReadDir: call(
    204,
    { path: "string", buffer: "target", size: "int" },
    "Lists sorted names, each with a NUL, if they fit. Gives the bytes needed.",
  ),
  Stat: call(205, { path: "string", info: "ints" }, "Fills in kind, number, size, links and protection."),
  FStat: call(206, { id: "int", info: "ints" }, "As Stat, for a descriptor."),
  Rename: call(207, { from: "string", to: "string" }, "Moves a name atomically, replacing a file."),
  Link: call(208, { from: "string", to: "string" }, "Gives a file a second name."),
  Chmod: call(209, { path: "string", protection: "protection" }, "Sets protection."),
  Truncate: call(210, { id: "int", size: "int" }, "Cuts a file, or grows it with zeros."),
  Pipe: call(211, { ids: "ints" }, "Makes a pipe: ids[0] reads, ids[1] writes."),
  Spawn: call(
    212,
    { argc: "int", argv: "strings", ids: "ints" },
    "As ExecV; the three ids become the child's descriptors 0-2.",
  ),
  Sbrk: call(213, { bytes: "int" }, "Grows the heap and gives its old end.", "pointer"),
  DiskSpace: call(214, { info: "ints" }, "Fills in total and free bytes."),
  LastError: call(
    215,
    { buffer: "target", size: "int" },
    "Fills in why this thread's last failed call gave -1. Gives the errno.",
  ),
} as const;

export type SystemCallName = keyof typeof SYSTEM_CALLS;

/** The second argument of `Open`. */
export const OPEN_MODES = { RO: 1, RW: 2, APPEND: 3 } as const;

/** The first word that `Stat` fills in. */
export const STAT_KINDS = { file: 1, directory: 2, console: 3, pipe: 4 } as const;

/** A numbering of the system calls: ours, or that of a release of the C++ Nachos. */
export type Abi = "native" | "4.0" | "4.1" | "3.4";

export const ABIS: readonly Abi[] = ["native", "4.0", "4.1", "3.4"];
