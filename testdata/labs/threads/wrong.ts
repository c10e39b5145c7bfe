import type { Wrong } from "../../../tools/testing/labs.ts";

const OFF = "const wereOn = this.scheduler.disableInterrupts();\n    ";
const RESTORE = "\n    yield* this.scheduler.restoreInterrupts(wereOn);";
const SLEEP = "yield* this.scheduler.sleep(this.waitingFor);";
const JOIN = "this.#waiters.push(this.scheduler.current);";
const WAKE = "for (const thread of this.#waiters.splice(0, most)) this.scheduler.wake(thread);";

export default [
  {
    mistake: "a woken thread does not test the count again",
    step: "semaphore-races",
    edits: [["semaphore.ts", "while (this.#count === 0)", "if (this.#count === 0)"]],
    says: "exactly 1 thread sleeps",
  },
  {
    mistake: "sleep is called without yield*",
    step: "semaphore",
    edits: [["semaphore.ts", "yield* this.scheduler.sleep", "this.scheduler.sleep"]],
    says: "semaphore.ts:16",
  },
  {
    mistake: "a wait spins",
    step: "semaphore",
    edits: [["semaphore.ts", `${JOIN}\n      ${SLEEP}`, "yield;"]],
    says: "must sleep",
  },
  {
    mistake: "a semaphore counts only to one",
    step: "semaphore",
    edits: [["semaphore.ts", "this.#count++", "this.#count = 1"]],
  },
  {
    mistake: "a wait leaves interrupts on",
    step: "semaphore-races",
    edits: [["semaphore.ts", `${OFF}while`, "while"], ["semaphore.ts", `this.#count--;${RESTORE}`, "this.#count--;"]],
  },
  {
    mistake: "a signal leaves interrupts on",
    step: "semaphore-races",
    edits: [["semaphore.ts", `${OFF}this.#count++`, "this.#count++"], [
      "semaphore.ts",
      `shift()!);${RESTORE}`,
      "shift()!);",
    ]],
  },
  {
    mistake: "a signal turns interrupts on, whatever they were",
    step: "handlers",
    edits: [["semaphore.ts", `shift()!);${RESTORE}`, "shift()!);\n yield* this.scheduler.restoreInterrupts(true);"]],
    says: "leaves interrupts off",
  },
  {
    mistake: "a signal asks for the current thread",
    step: "handlers",
    edits: [["semaphore.ts", "this.#count++;", "this.#count++; const who = this.scheduler.current.name;"]],
    says: "no thread is running",
  },
  {
    mistake: "a release frees the lock that it hands on",
    step: "lock",
    edits: [[
      "lock.ts",
      "if (next === undefined) this.#isHeld = false;\n    else",
      "this.#isHeld = false;\n if (next)",
    ]],
    says: "one holder at a time",
  },
  {
    mistake: "an early return leaves interrupts off",
    step: "lock",
    edits: [["lock.ts", "this.#isHeld = false;\n    else", "{ this.#isHeld = false; return; }\n"]],
    says: "they are off",
  },
  {
    mistake: "a wait does not take the lock again",
    step: "condition",
    edits: [["condition.ts", "yield* this.lock.acquire();", ""]],
  },
  { mistake: "a signal wakes everyone", step: "condition", edits: [["condition.ts", "#wake(1)", "#wake(Infinity)"]] },
  {
    mistake: "the lock is released before the thread is a waiter",
    step: "condition-races",
    edits: [
      ["condition.ts", "yield* this.lock.release();", ""],
      ["condition.ts", "*wait(): Task {", "*wait(): Task {\n    yield* this.lock.release();"],
    ],
  },
  {
    mistake: "all waiters share one semaphore",
    step: "condition-races",
    edits: [
      ["condition.ts", "export class", 'import { MySemaphore } from "./semaphore.ts";\nexport class'],
      ["condition.ts", "lock: Lock) {}", "lock: Lock) { this.s = new MySemaphore(scheduler, waitingFor, 0); }"],
      ["condition.ts", SLEEP, "yield* this.s.wait();"],
      ["condition.ts", "this.scheduler.wake(thread);", "yield* this.s.signal();"],
    ],
  },
  {
    mistake: "a broadcast skips every other waiter",
    step: "broadcast",
    edits: [[
      "condition.ts",
      WAKE,
      "for (let i = 0; i < this.#waiters.length && i < most; i++) this.scheduler.wake(this.#waiters.shift()!);",
    ]],
  },
  {
    mistake: "a broadcast trusts the lock to guard the waiters",
    step: "broadcast",
    edits: [[
      "condition.ts",
      "yield* this.#wake(Infinity);",
      "for (const thread of this.#waiters) this.scheduler.wake(thread);\n this.#waiters.length = 0;",
    ]],
  },
  {
    mistake: "a writer lets only one reader in",
    step: "readers",
    edits: [["read_write_lock.ts", "while (this.#queue", "if (this.#queue"]],
  },
  {
    mistake: "a writer does not wait for readers",
    step: "readers",
    edits: [["read_write_lock.ts", " || (!isReader && this.#readers > 0)", ""]],
    says: "a writer has the lock alone",
  },
  {
    mistake: "readers pass a waiting writer",
    step: "fairness",
    edits: [["read_write_lock.ts", "this.#queue.length > 0 || ", ""]],
    says: "the writer still sleeps",
  },
  {
    mistake: "writers always go first",
    step: "fairness",
    edits: [["read_write_lock.ts", "this.#queue.push(", 'this.#queue[isReader ? "push" : "unshift"](']],
    says: "the reader still sleeps",
  },
  {
    mistake: "all semaphores share one list of waiters",
    step: "semaphore",
    edits: [
      ["semaphore.ts", "#waiters: Thread[] = [];", "#waiters = waiters;"],
      ["semaphore.ts", "export class", "const waiters: Thread[] = [];\nexport class"],
    ],
    says: "none in a static field",
  },
] satisfies Wrong[];
