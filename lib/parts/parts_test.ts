import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { Disk, OptionError, PartError, run, standardParts, sweep, SystemError, systemPrograms } from "../../mod.ts";
import type { FileSystem, Parts, Pipe, Scheduling, Target, Task, Threads } from "../../mod.ts";
import { diskWith, runAudited } from "../../tools/testing/guests.ts";

const STANDARD = standardParts();
const SYSTEM = Disk.format({ system: true });
const LINE = ["sh", "-c", "echo one two > f ; echo three > g\ncat f g | wc -w"];

/** A standard part, with some of its methods changed. */
function altered<Part extends object>(part: Part, changes: Partial<Record<keyof Part, unknown>>): Part {
  return new Proxy(part, {
    get(target, key) {
      const value = key in changes ? changes[key as keyof Part] : target[key as keyof Part];
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
}

function fileSystemWith(changes: (threads: Threads) => Partial<Record<keyof FileSystem, unknown>>): Partial<Parts> {
  return {
    *fileSystem(device, threads) {
      return altered(yield* STANDARD.fileSystem(device, threads), changes(threads));
    },
  };
}

function pipeWith(changes: (threads: Threads) => Partial<Record<keyof Pipe, unknown>>): Partial<Parts> {
  return { pipe: (threads, name) => altered(STANDARD.pipe(threads, name), changes(threads)) };
}

function semaphoreWith(signal: (scheduler: Scheduling) => Task | void): Partial<Parts> {
  return {
    synchronization: (scheduler) => ({
      ...STANDARD.synchronization(scheduler),
      semaphore: (name) => ({
        wait: () => scheduler.sleep(name),
        *signal() {
          yield* signal(scheduler) ?? [];
        },
      }),
    }),
  };
}

Deno.test("the standard parts keep their own contracts, and a guard changes nothing of a run", () => {
  for (const seed of [undefined, 1, 2, 3]) {
    const [plain, guarded] = [undefined, STANDARD].map((parts) =>
      runAudited(SYSTEM.clone(), LINE, { seed, frames: 8, parts })
    );
    assertEquals([guarded, guarded.stdout], [plain, "3\n"]);
  }
});

Deno.test("a scheduler of one's own gives the same run translated as interpreted", () => {
  const disk = diskWith({
    main: `#include <nachos.h>
      int main(void) { int isChild = ProcessFork() == 0; for (volatile int i = 0; i < 100000; i++); putchar('A' + isChild); }`,
  });
  let turn = 0;
  const parts: Partial<Parts> = {
    scheduler: () => (turn = 0, {
      pick: (threads) => threads.toSorted((a, b) => b.id - a.id)[turn++ % 3 === 0 ? threads.length - 1 : 0],
      preempts: () => true,
    }),
  };
  const [interpreted, translated] = (["off", "all"] as const).map((translate) =>
    run(disk, ["main"], { parts, translate })
  );
  assertEquals([translated, translated.stdout], [interpreted, "BA"]);
});

const BROKEN: [Partial<Parts>, PartError["code"], string][] = [
  [
    { scheduler: () => ({ pick: ([first]) => ({ ...first }), preempts: () => true }) },
    "broken-contract",
    "one of the threads",
  ],
  [{ scheduler: () => undefined! }, "broken-contract", "must give an object, not undefined"],
  [{ pager: () => ({ victim: () => 8 }) }, "broken-contract", "victim must give a frame from 0 to 7, not 8"],
  [{ pager: (frames) => ({ victim: () => frames.pageIn(99).page }) }, "part-threw", "frame 99 holds no page"],
  [
    {
      pager: () => ({
        victim: () => {
          throw new SystemError("EIO");
        },
      }),
    },
    "part-threw",
    "victim threw SystemError",
  ],
  [
    { synchronization: (s) => ({ ...STANDARD.synchronization(s), lock: () => ({ *acquire() {}, *release() {} }) }) },
    "broken-contract",
    "two threads have the lock on",
  ],
  [
    { synchronization: (s) => ({ ...STANDARD.synchronization(s), semaphore: () => ({ *wait() {}, *signal() {} }) }) },
    "broken-contract",
    "a wait for the disk has ended without a signal",
  ],
  [
    {
      synchronization: (s) => ({
        ...STANDARD.synchronization(s),
        semaphore: (name) => ({ wait: () => s.sleep(name), *signal() {} }),
      }),
    },
    "broken-contract",
    "a semaphore's wait never ends",
  ],
  [
    {
      synchronization: (s) => ({
        ...STANDARD.synchronization(s),
        lock: () => ({
          *acquire() {
            s.disableInterrupts();
            yield* s.step();
          },
          *release() {},
        }),
      }),
    },
    "broken-contract",
    "leaves interrupts off",
  ],
  [semaphoreWith(({ wake }) => wake(undefined!)), "part-threw", "wake takes a thread, not undefined"],
  [semaphoreWith(({ pickWaiter }) => void pickWaiter([])), "part-threw", "one or more threads"],
  [semaphoreWith(({ restoreInterrupts }) => restoreInterrupts(true)), "part-threw", "must not turn interrupts on"],
  [
    semaphoreWith(({ restoreInterrupts }) => restoreInterrupts(undefined!)),
    "part-threw",
    "what disableInterrupts gave",
  ],
  [
    semaphoreWith(function* ({ step }) {
      for (;;) yield* step();
    }),
    "broken-contract",
    "spins with interrupts off",
  ],
  [{ pager: ({ count, random }) => ({ victim: () => count + random(1) }) }, "broken-contract", "to 7, not 8"],
  [{ pager: () => ({ *loaded() {}, victim: () => 0 }) }, "broken-contract", "loaded must give nothing"],
  [{ calls: () => ({ handlers: {}, *processStarted() {} }) }, "broken-contract", "processStarted must give nothing"],
  [
    {
      calls: () => ({
        rows: { One: { number: 100, parameters: {} }, Two: { number: 100, parameters: {} } },
        handlers: { One: () => 1, Two: () => 2 },
      }),
    },
    "broken-contract",
    "One and Two both have the number 100",
  ],
  [
    pipeWith(() => ({ read: ({ fill }: Target) => [1, 2].forEach((byte) => fill(Uint8Array.of(byte))) })),
    "part-threw",
    "fill may be called only once",
  ],
  [pipeWith(() => ({ read: () => 0 })), "broken-contract", "read must give a task"],
  [
    pipeWith(({ step }) => ({
      *read() {
        yield step();
      },
    })),
    "broken-contract",
    "a yield where it needs yield*",
  ],
  [
    pipeWith(({ step }) => ({
      *read() {
        yield* step();
        return 5;
      },
    })),
    "broken-contract",
    "the bytes that it filled in",
  ],
  [pipeWith(({ newLock }) => ({ write: () => newLock("it").acquire() })), "broken-contract", "holds the lock on it"],
  [
    pipeWith(({ newSemaphore }) => ({ read: () => newSemaphore("it", 0).wait() })),
    "broken-contract",
    "read never ends",
  ],
  [fileSystemWith(() => ({ create: undefined })), "part-threw", "create threw TypeError"],
  [
    fileSystemWith(() => ({
      *create() {
        for (;;) yield;
      },
    })),
    "broken-contract",
    "no time passes",
  ],
  [
    fileSystemWith(({ step }) => ({
      *stat() {
        yield;
        return step();
      },
    })),
    "broken-contract",
    "is a yield* missing?",
  ],
  [{ fileSystem: (device) => device.read([1e6], new Uint8Array(128)) as never }, "part-threw", "no sector 1000000"],
  [{ calls: () => ({ handlers: { Write: () => undefined! } }) }, "broken-contract", "Write must give a whole number"],
  [{ calls: () => ({ handlers: { Wirte: () => 1 } }) }, "broken-contract", "no call Wirte to replace"],
  [
    { calls: () => ({ handlers: { Open: ({ memory }) => memory.readWords(4, 1)[5].valueOf() } }) },
    "part-threw",
    "Open threw",
  ],
];

Deno.test("a part that throws or breaks its contract is named, and the next run is as if it had never been", () => {
  const options = { frames: 8, snapshot: true };
  const before = run(SYSTEM, LINE, options);
  for (const [parts, code, words] of BROKEN) {
    const error = assertThrows(() => run(SYSTEM, LINE, { ...options, parts }), PartError, words);
    assertEquals([error.part, error.code], [Object.keys(parts)[0], code], words);
    assertEquals(error.cause instanceof Error, code === "part-threw");
    assertEquals(run(SYSTEM, LINE, options), before);
  }
  assertThrows(() => run(SYSTEM, LINE, { parts: { sheduler: STANDARD.scheduler } as never }), OptionError, "sheduler");
});

Deno.test("a call that spins for ever, with no other thread to give way to, ends the run", () => {
  const parts = fileSystemWith(({ step }) => ({
    *mkdir() {
      for (;;) yield* step();
    },
  }));
  const spin = () => run(SYSTEM.clone(), ["mkdir", "d"], { parts, maxTicks: 1e6 });
  assertThrows(spin, PartError, "parts.fileSystem: mkdir goes on for ever");
});

Deno.test("the part at fault is named, even if another catches its error", () => {
  const parts: Partial<Parts> = {
    ...fileSystemWith(() => ({ create: undefined })),
    calls: () => ({
      handlers: {
        *Create(caller, ...args) {
          try {
            return yield* caller.standard("Create", ...args);
          } catch {
            return -1;
          }
        },
      },
    }),
  };
  assertEquals(assertThrows(() => run(SYSTEM.clone(), LINE, { parts }), PartError).part, "fileSystem");
});

Deno.test("supplied programs start on a file system that can do nothing, whatever the disk holds", () => {
  const refuse = () => {
    throw new SystemError("EIO");
  };
  const parts: Partial<Parts> = {
    *fileSystem(device) {
      yield* device.write([0], new Uint8Array(128).fill(7));
      return new Proxy({ root: 0, audit: undefined, *unmount() {} }, {
        get: (known, key) => key in known ? known[key as "root"] : refuse,
      }) as unknown as FileSystem;
    },
  };
  const disk = Disk.format();
  for (let boots = 0; boots < 2; boots++) {
    const result = run(disk, ["sh", "-c", "echo a b | /bin/wc -w && cat f"], { parts, programs: systemPrograms() });
    assertEquals([result.stdout, result.status], ["2\n", 1]);
    assertStringIncludes(result.stderr, "cat: f: the disk is damaged");
  }
});

Deno.test("a race outside the file system shows under seeds, and a sweep takes parts", () => {
  const disk = diskWith({
    main: `void count(void) { for (int i = 0; i < 3; i++) Add(1, 0); }
      int main(void) { int other = ThreadFork(count); count(); ThreadJoin(other); return Add(0, 0); }`,
  });
  const statuses = (isSound: boolean) => {
    const calls: Parts["calls"] = (threads) => {
      const lock = threads.newLock("the total");
      let total = 0;
      return {
        handlers: {
          *Add(_, amount) {
            const seen = total;
            yield* lock.acquire();
            total = (isSound ? total : seen) + amount;
            yield* lock.release();
            return total;
          },
        },
      };
    };
    return sweep(disk, ["main"], { seeds: 50, parts: { calls } }).groups.map(({ status }) => status);
  };
  assertEquals(statuses(true), [6]);
  assert(statuses(false).some((status) => status < 6));
});

Deno.test("handlers are told of each process, and replace a standard call", () => {
  const log: string[] = [];
  const calls: Parts["calls"] = (threads) => ({
    handlers: { Add: (_, a, b) => a * b },
    processStarted: ({ id, parent }) => void log.push(`${id} of ${parent}`),
    *processEnded({ id }, status) {
      yield* threads.step();
      log.push(`${id}: ${status}`);
    },
  });
  const disk = diskWith({ main: `int main(int argc) { return argc > 1 ? Add(6, 7) : Join(Exec("main x")) + 1; }` });
  assertEquals(runAudited(disk, ["main"], { parts: { calls } }).status, 43);
  assertEquals(log, ["1 of 0", "2 of 1", "2: 42", "1: 43"]);
});
