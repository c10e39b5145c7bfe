import { assert, assertEquals } from "@std/assert";
import { diskWith, runAudited, runC } from "../../tools/testing/guests.ts";
import { SCHEDULER_NAMES } from "../kernel/options.ts";

const NOTES = `#include <nachos.h>
  char notes[99]; volatile int noted;
  void note(int c) { notes[noted++] = c; }
  void compute(int rounds) { for (volatile int i = 0; i < rounds; i++); }
`;

Deno.test("priority: the highest runs first, at once, and is the first to be woken", () => {
  const text = `${NOTES} int gate;
    void waiter(int priority) { SetPriority(priority); SemWait(gate); note('0' + priority / 10); }
    int main(void) {
      gate = SemCreate(0);
      ThreadStart(waiter, 40); ThreadStart(waiter, 60); ThreadStart(waiter, 50);
      Sleep(5000);
      for (int i = 0; i < 3; i++) { SemSignal(gate); note('m'); }
      Sleep(5000);
      printf("%s", notes);
    }`;
  for (const seed of [undefined, 1, 2]) assertEquals(runC(text, { scheduler: "priority", seed }).stdout, "6m5m4m");
  assertEquals(runC(text, { quantum: 1e6 }).stdout, "mmm465");
});

Deno.test("priority: a lock's holder runs at its waiters' priority, along a chain, and only while it holds it", () => {
  const text = `${NOTES} int inner, outer;
    void low(void) { SetPriority(1); LockAcquire(inner); Sleep(2500); compute(2000); note('l'); LockRelease(inner); note('L'); }
    void link(void) { SetPriority(2); Sleep(1500); LockAcquire(outer); LockAcquire(inner); note('k'); LockRelease(outer); }
    void hog(void) { SetPriority(20); Sleep(3000); compute(20000); note('m'); }
    void high(void) { SetPriority(30); Sleep(4000); LockAcquire(outer); note('h'); }
    int main(void) {
      inner = LockCreate(); outer = LockCreate();
      int first = ThreadFork(low);
      ThreadFork(link); ThreadFork(hog); ThreadFork(high);
      ThreadJoin(first);
      printf("%s", notes);
    }`;
  assertEquals(runC(text, { scheduler: "priority" }).stdout, "lkhmL");
});

Deno.test("priority: donation also passes through the file system's locks", () => {
  const text = `${NOTES}
    void low(void) { SetPriority(1); Create("a", 6); }
    void hog(void) { SetPriority(20); Sleep(1000); compute(200000); note('m'); }
    int main(void) {
      ThreadFork(low);
      int busy = ThreadFork(hog);
      Sleep(2000); Create("b", 6); note('h');
      ThreadJoin(busy);
      printf("%s", notes);
    }`;
  assertEquals(runC(text, { scheduler: "priority" }).stdout, "hm");
});

Deno.test("mlfq: a short job is not slowed by long ones, and those still end", () => {
  const disk = diskWith({
    main: `${NOTES} int main(void) {
      for (int i = 0; i < 4; i++) if (ProcessFork() == 0) { compute(30000); Exit(0); }
      Sleep(60000);
      if (ProcessFork() == 0) { compute(100); Exit(0); }
    }`,
  });
  const [fair, favoured] = (["round-robin", "mlfq"] as const).map((scheduler) =>
    runAudited(disk, ["main"], { scheduler }).processes
  );
  assertEquals(favoured.map(({ status }) => status), [0, 0, 0, 0, 0, 0]);
  assert(fair[5].waitingTicks > 2000 && favoured[5].waitingTicks < 300, `${favoured[5].waitingTicks}`);
});

Deno.test("lottery: the CPU is shared out as the tickets are", () => {
  const { status } = runC(
    `${NOTES} volatile int counts[64];
    void count(int priority) { SetPriority(priority); for (;;) counts[priority]++; }
    int main(void) { ThreadStart(count, 9); ThreadStart(count, 29); Sleep(500000); return 100 * counts[29] / counts[9]; }`,
    { scheduler: "lottery" },
  );
  assert(status > 270 && status < 330, `${status}`);
});

Deno.test("under every policy a run is the same translated or not, and a process's times add up", () => {
  const disk = diskWith({
    main: `${NOTES} int main(void) {
      for (int i = 1; i <= 3; i++) if (ProcessFork() == 0) { SetPriority(30 - i % 2); compute(20000 * i); Exit(i); }
    }`,
  });
  for (const scheduler of SCHEDULER_NAMES) {
    const plain = runAudited(disk, ["main"], { scheduler, translate: "off" });
    assertEquals(runAudited(disk, ["main"], { scheduler, translate: "all" }), plain);
    for (const { userTicks, waitingTicks, responseTicks, turnaroundTicks } of plain.processes.slice(1)) {
      const inKernel = turnaroundTicks! - waitingTicks - userTicks;
      assert(inKernel > 0 && inKernel < 500 && responseTicks! <= waitingTicks, `${scheduler}: ${inKernel}`);
    }
  }
});
