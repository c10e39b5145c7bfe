import type { Wrong } from "../../../tools/testing/labs.ts";
import { wrongIn } from "../../../tools/testing/wrong_in.ts";

const WAIT_FOR_DATA = "while (this.size === 0 && this.#hasWriters) yield* this.#data.waitInterruptibly();";
const WAKE_WRITERS = "yield* this.#room.broadcast();\n      return";
const WAKE_READERS = "yield* this.#data.broadcast();\n      }";
const NEEDED = "source.size <= CAPACITY ? source.size : 1";
const FILL = "target.fill(bytes);\n      ";

const wrong = wrongIn("pipe.ts");

function closingWithoutLock(flag: string, condition: string): [string, string] {
  const change = `this.#${flag} = false;\n    yield* this.#${condition}.broadcast();`;
  return [`yield* this.#lock.acquire();\n    ${change}\n    yield* this.#lock.release();`, change];
}

export default [
  wrong("a wait is called without yield*", "empty", "pipe.ts:24", ["yield* this.#data.wait", "this.#data.wait"]),
  wrong("a wait is called with yield for yield*", "empty", "pipe.ts:24", [
    "yield* this.#data.wait",
    "yield this.#data.wait",
  ]),
  wrong("a read runs off the end of the ring", "bytes", "from byte 4096 on", [
    "[(this.#start + at) % CAPACITY]",
    "[this.#start + at]",
  ]),
  wrong("a read fills the target byte by byte", "bytes", "fill is called twice", [
    FILL,
    "for (const byte of bytes) target.fill(Uint8Array.of(byte));\n",
  ]),
  wrong(
    "all pipes share one buffer",
    "bytes",
    "another pipe",
    ["#buffer = new Uint8Array(CAPACITY);", "#buffer = buffer;"],
    ["class MyPipe", "const buffer = new Uint8Array(CAPACITY);\nclass MyPipe"],
  ),
  wrong("a read spins with the lock", "empty", "pipe.ts:24", [WAIT_FOR_DATA, "while (this.size === 0) continue;"]),
  wrong("a write wakes only one reader", "empty", "while there is data", [
    WAKE_READERS,
    WAKE_READERS.replace("broadcast", "signal"),
  ]),
  wrong("a read wakes no writer", "full", "W sleeps in write", [WAKE_WRITERS, "return"]),
  wrong("a read wakes only one writer", "full", "would fit", [
    WAKE_WRITERS,
    WAKE_WRITERS.replace("broadcast", "signal"),
  ]),
  wrong("a large write waits for room for all of it", "large", "W sleeps in write", [NEEDED, "source.size"]),
  wrong("each piece comes from the start of the source", "large", "from byte 4096 on", ["read(done,", "read(0,"]),
  wrong("readers are woken only when the write is over", "large", "Before a writer sleeps", [
    WAKE_READERS,
    "}\nyield* this.#data.broadcast();",
  ]),
  wrong("a woken reader does not look again", "races", "it gives 0", ["while (this.size === 0", "if (this.size === 0"]),
  wrong(
    "a read counts the bytes before it has the lock",
    "races",
    "schedule",
    ["Task<number> {\n    yield* this.#lock", "Task<number> {\n    const seen = this.size;\n    yield* this.#lock"],
    ["Math.min(target.size, this.size)", "Math.min(target.size, seen || this.size)"],
  ),
  wrong("the end comes before the last bytes", "no-writers", "it gives 0", [
    WAIT_FOR_DATA,
    `${WAIT_FOR_DATA}\nif (!this.#hasWriters) return 0;`,
  ]),
  wrong(
    "the writing end is closed without the lock",
    "no-writers",
    "R sleeps in read",
    closingWithoutLock("hasWriters", "data"),
  ),
  wrong(
    "the reading end is closed without the lock",
    "no-readers",
    "W sleeps in write",
    closingWithoutLock("hasReaders", "room"),
  ),
  wrong("a discarded write gives only what went in", "no-readers", "the write gives 5", [
    "return source.size;",
    "return done;",
  ]),
  wrong("a sleeping writer does not see that the readers are gone", "no-readers", "W1 sleeps", [
    " && this.#hasReaders",
    "",
  ]),
  wrong("a small write goes in piece by piece", "unmixed", "in one stretch", [NEEDED, "1"]),
  wrong("a write of just 4096 bytes counts as large", "unmixed", 'the 4096 "a"', [
    "size <= CAPACITY",
    "size < CAPACITY",
  ]),
  wrong("a reader cannot be interrupted", "errors", "R1 sleeps", ["#data.waitInterruptibly", "#data.wait"]),
  wrong("the lock is not released in a finally block", "errors", "when it throws EINTR", [
    "return bytes.length;\n    } finally {\n      yield* this.#lock.release();",
    "yield* this.#lock.release();\nreturn bytes.length;\n} finally {",
  ]),
  wrong("bytes are taken before they are delivered", "errors", "from byte 0 on", [FILL, ""], [
    WAKE_WRITERS,
    FILL + WAKE_WRITERS,
  ]),
] satisfies Wrong[];
