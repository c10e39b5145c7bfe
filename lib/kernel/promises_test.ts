// What the manual promises of a call that meets trouble half-way, and of the names in <nachos.h>.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { compile, Disk, run, type RunEvent, sweep } from "../../mod.ts";
import { diskWith, runC } from "../../tools/testing/guests.ts";
import { FURTHER_CALLS } from "../abi/system_calls.ts";

Deno.test("a write whose buffer goes away while it waits gives the bytes that it has delivered", () => {
  const text = (target: string) =>
    `#include <nachos.h>
    char *volatile lent; int ends[2]; char sink[9000];
    void lender(void) { char bytes[9000]; lent = bytes; Sleep(5000); }
    void reader(void) { Sleep(20000); Read(sink, sizeof sink, ends[0]); }
    int main(void) { Pipe(ends); ThreadFork(lender); ThreadFork(reader); while (!lent); return Write(lent, 9000, ${target}); }`;
  assertEquals(runC(text("ends[1]")).status, 4096);
  const { status, stdoutBytes } = runC(text("1"));
  assertEquals([status, stdoutBytes.length], [128, 128]);
});

Deno.test("nothing happens after the power is cut, whatever the running thread is doing", () => {
  const disk = diskWith({
    main: `char pages[40][128];
      void writer(void) { for (;;) { Create("f", 6); Remove("f"); } }
      int main(void) { ThreadFork(writer); for (int i = 0;; i++) { Add(1, 2); Getcwd(pages[i % 40], 9); } }`,
  });
  for (let powerCutAfter = 1; powerCutAfter <= 12; powerCutAfter++) {
    const events: RunEvent[] = [];
    const options = { powerCutAfter, frames: 8, snapshot: true };
    const { stats, processes } = run(disk, ["main"], { ...options, onEvent: (event) => events.push(event) });
    const last = events.at(-1)!;
    assertEquals([last.type === "interrupt" && last.device, last.tick], ["disk", stats.totalTicks]);
    assertEquals(run(disk, ["main"], options).processes, processes);
  }
});

Deno.test("a deadlock and a trace name semaphores, locks and conditions, and who holds a lock", () => {
  const { outcome, stderr } = runC(
    `#include <nachos.h>
    int held, other, never;
    void a(void) { LockAcquire(held); }
    void b(void) { LockAcquire(other); CondWait(never, other); }
    int main(void) {
      held = LockCreate(); other = LockCreate(); never = CondCreate();
      LockAcquire(held); ThreadFork(a); ThreadFork(b); SemWait(SemOpen("fu\\033ll", 0));
    }`,
    { trace: "us" },
  );
  assertEquals(outcome, "deadlock");
  for (
    const line of [
      'thread 2, waits for semaphore "fu\\x1bll"\n',
      "thread 3, waits for lock 1, which thread 2 holds\n",
      "thread 4, waits for condition 3\n",
      "CondWait(condition 3, lock 2) = ?",
      "thread 4 releases lock 2\n",
    ]
  ) assertStringIncludes(stderr, line);
});

Deno.test("a lock passes on when its holder's process is ended, and the system's objects have a limit", () => {
  const { status } = runC(`#include <nachos.h>
    int main(void) {
      int lock = LockCreate(), made = SemCreate(0);
      if (ProcessFork() == 0) { LockAcquire(lock); Sleep(9000); return *(int *)-4; }
      Sleep(5000);
      if (LockAcquire(lock) != 1) return -1;
      for (int i = 0; i < 17; i++) {
        int child = ProcessFork();
        if (child == 0) { while (CondCreate() > 0); if (LastError(&i, 0) == ENFILE) Exit(1); SemSignal(made); Exit(Sleep(100000000)); }
        if (i < 16) SemWait(made); else Exit(6 + Join(child));
      }
    }`);
  assertEquals(status, 7);
});

Deno.test("a program that does not include <nachos.h> owns its names, as functions or as variables", () => {
  const names = Object.keys(FURTHER_CALLS);
  for (const define of [(name: string) => `int ${name}(void) { return 1; }`, (name: string) => `int ${name};`]) {
    const uses = names.map((name) => define(name).includes("(") ? `${name}()` : `++${name}`);
    const disk = Disk.format();
    disk.writeFile(
      "main",
      compile(`#include <stdlib.h>\n#include <syscall.h>\n${names.map(define).join("\n")}
        int main(void) { free(malloc(1)); return ${uses.join(" + ")}; }`),
    );
    const { status, processes } = run(disk, ["main"]);
    assert(status === names.length && processes[0].systemCalls <= 3);
  }
});

Deno.test("a fork gets a sound heap, whichever other thread is in malloc", () => {
  for (const [first, other] of [["forks", "churns"], ["churns", "forks"]]) {
    const disk = diskWith({
      main: `#include <nachos.h>
        void churns(int unused) { for (;;) { void *a = malloc(40), *b = malloc(200); free(a); free(b); } }
        void forks(int unused) {
          for (int i = 0; i < 6; i++) {
            Sleep(137);
            int child = ProcessFork();
            if (child) { if (Join(child)) Exit(1); continue; }
            char *blocks[4];
            for (int j = 0; j < 4; j++) blocks[j] = memset(malloc(24 + 30 * j), j, 24 + 30 * j);
            for (int j = 0; j < 4; j++) if (blocks[j][0] != j || blocks[j][23 + 30 * j] != j) Exit(1);
            Exit(LastError(blocks, 1));
          }
          Exit(0);
        }
        int main(void) { ThreadStart(${other}, 0); ${first}(0); }`,
    });
    const { groups } = sweep(disk, ["main"], { seeds: 40, maxTicks: 1e6 });
    assertEquals(groups.map(({ outcome, status }) => [outcome, status]), [["exit", 0]], first);
  }
});
