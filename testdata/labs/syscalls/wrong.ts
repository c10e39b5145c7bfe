import type { Wrong } from "../../../tools/testing/labs.ts";
import { wrongIn } from "../../../tools/testing/wrong_in.ts";

const [calls, table, stream, processes] = ["calls.ts", "descriptors.ts", "file_stream.ts", "processes.ts"].map(wrongIn);
const ENTRY = "const entry = this.#get(id).retain();", RELEASE = "} finally {\n      yield* entry.release();";
const CLOSE_ALL = "yield* descriptors.closeAll();";
const WAIT = "while (fate.status === undefined) yield* this.#anyEnded.waitInterruptibly();";

export default [
  calls("Read does not look at the direction", "console", "Read(", [
    'if (!stream.canRead) throw new SystemError("EBADF");',
    "",
  ]),
  table("a descriptor is not checked", "console", "descriptors.ts:39", [
    'if (entry === undefined) throw new SystemError("EBADF");',
    "",
  ]),
  table("a negative descriptor counts from the end", "console", ", -1)", [
    "const entry = this.#entries[id];",
    "const entry = this.#entries.at(id);",
  ]),
  calls("create is called without yield*", "create", "calls.ts:16", ["yield* fileSystem.create", "fileSystem.create"]),
  calls("a name starts at the root", "create", 'Create("f", 6) = 1', [
    "fileSystem.create(process.workingDirectory",
    "fileSystem.create(fileSystem.root",
  ]),
  calls("the kernel does the work", "create", "calls the kernel's Remove", [
    "*Remove({ fileSystem, process, memory }, name): Task<number> {",
    '*Remove({ fileSystem, process, memory, standard }, name): Task<number> { return yield* standard("Remove", name);',
  ]),
  calls("a handler is left to the kernel", "console", "a handler for Close", [
    "*Close(caller, id)",
    "*Add(caller, id)",
  ]),
  table("a descriptor is never used again", "open", "lowest free", ["let id = 0;", "let id = this.#entries.length;"]),
  calls("the mode is taken for the protection", "open", "permission denied", [
    "(name), needed)",
    "(name), mode)",
  ]),
  calls("a file stays open when the table is full", "open", 'not been called on "g"', ["yield* file.close();", ""]),
  stream("Read moves by the size, not the count", "transfer", "a short Read", ["+= bytes.length", "+= size"]),
  stream("Write moves by the size, not the count", "transfer", "a full disk", ["+= count", "+= size"]),
  stream("APPEND finds the end only once", "transfer", "always at the end", [
    "return (yield* this.file.append(bytes)).count;",
    "this.#position ||= (yield* this.file.stat()).size;",
  ]),
  stream("RO can write", "transfer", "RO does not write", ["mode !== RO", "true"]),
  calls("Seek gives 1", "seek", "Seek(6, 3) = 6", ["return position;", "return 1;"]),
  calls("Seek takes a negative position", "seek", "Seek(-2, 3)", [
    'if (position < 0) throw new SystemError("EINVAL");',
    "",
  ]),
  calls("Read checks only the bytes that it copies", "arguments", "Read(", [
    "caller.memory.checkWritable(address, size);",
    "caller.memory.checkWritable(address, Math.min(size, 0));",
  ]),
  calls("Read checks that its buffer is readable", "arguments", "read-only", ["checkWritable", "checkReadable"]),
  calls("a Read of nothing waits", "arguments", "deadlock", [
    "size === 0 ? 0 : yield* stream.read",
    "yield* stream.read",
  ]),
  table("a child's descriptors are not counted", "inherit", "which has been closed", ["[id]?.retain()", "[id]"]),
  table("a child shares its parent's table", "inherit", "and no more", [
    "ids.map((id) => parent.#entries[id]?.retain())",
    "parent.#entries",
  ]),
  stream("the position has no lock", "threads", "two Reads", [
    'threads.newLock("a position")',
    "{ *acquire() {}, *release() {} }",
  ]),
  stream("Seek takes no lock", "threads", "a Seek and two Reads", [
    "yield* this.#lock.acquire();\n    this.#position = position;\n    yield* this.#lock.release();",
    "this.#position = position;",
  ]),
  stream("APPEND asks for the size, and then writes", "threads", "two descriptors append", [
    "(yield* this.file.append(bytes)).count",
    "yield* this.file.write((yield* this.file.stat()).size, bytes)",
  ]),
  table("a call does not keep its stream open", "threads", "a Close and a Read", [
    ENTRY,
    "const entry = this.#get(id);",
  ], [
    RELEASE,
    "} finally {",
  ]),
  table("a descriptor is freed only after its stream has closed", "threads", "schedule", [
    "yield* this.#take(id).release();",
    "yield* this.#get(id).release(); this.#entries[id] = undefined;",
  ]),
  processes("a process that ends closes nothing", "exit", "every file is closed", [CLOSE_ALL, ""]),
  processes("a process that faults closes nothing", "exit", "a fault", [CLOSE_ALL, `if (status !== 139) ${CLOSE_ALL}`]),
  table("a refused call keeps its count", "exit", "keeps no hold", [
    `return yield* work(entry.stream);\n    ${RELEASE}`,
    "const result = yield* work(entry.stream); yield* entry.release(); return result;\n} finally {",
  ]),
  processes("a child can be joined twice", "join", "once", ["children.delete(child);", ""]),
  processes("a status of 0 is taken for none", "join", "deadlock", ["fate.status === undefined", "!fate.status"]),
  processes("only eight bits of a status are kept", "join", "= 256", ["status ?? 0", "(status ?? 0) & 255"]),
  processes("any child's end wakes Join", "join", "its own status", ["while (fate.status", "if (fate.status"]),
  processes("Join cannot be cut short", "join", "waits in Join", ["waitInterruptibly()", "wait()"]),
  processes("a child is claimed only after the wait", "join-races", "two threads join one child", [
    `children.delete(child);\n      ${WAIT}`,
    `${WAIT} children.delete(child);`,
  ]),
  processes("the status is set without the lock", "join-races", "nobody is left to wake them", [
    `${CLOSE_ALL}\n    yield* this.#lock.acquire();`,
    CLOSE_ALL,
  ], ["broadcast();\n    yield* this.#lock.release();", "broadcast();"]),
  processes("the parent is woken before the files are closed", "join-races", "when Join returns", [CLOSE_ALL, ""], [
    "broadcast();\n    yield* this.#lock.release();",
    `broadcast(); yield* this.#lock.release(); ${CLOSE_ALL}`,
  ]),
] satisfies Wrong[];
