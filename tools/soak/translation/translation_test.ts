import { assert, assertEquals } from "@std/assert";
import { TRANSLATE_MODES } from "../../../lib/kernel/options.ts";
import { compile, Disk, run } from "../../../mod.ts";
import { runInLockstep } from "./lockstep.ts";
import { compareModes, observe } from "./whole_runs.ts";

Deno.test("translated code keeps step with the interpreter, on code that keeps no rule", () => {
  const runs = Array.from({ length: 20 }, (_, index) => runInLockstep(index + 1));
  const [total, translated] = (["total", "translated"] as const).map((key) =>
    runs.reduce((sum, run) => sum + run[key], 0)
  );
  assert(translated > total / 4, `only ${translated} of ${total} instructions were translated`);
});

Deno.test("output, ticks, faults, schedule and image are the same with translation off, hot and forced", () => {
  const reports = Array.from({ length: 24 }, (_, index) => compareModes(index + 1));
  const outcomes = new Set(reports.map(({ outcome }) => outcome));
  assert(outcomes.has("exit") && outcomes.has("tick-limit"), [...outcomes].join());
});

/** Runs a C program in each mode, and requires the same result and the same disk. */
function assertSameInEveryMode(source, options) {
  const program = compile(source);
  const [expected, ...others] = TRANSLATE_MODES.map((translate) => {
    const disk = Disk.format();
    disk.writeFile("p", program);
    return { result: run(disk, ["p"], { ...options, translate }), image: disk.bytes() };
  });
  for (const seen of others) assertEquals(seen, expected);
  return expected.result;
}

const CHURN = `
  static unsigned table[64];
  unsigned churn(unsigned x, int rounds) {
    while (rounds--) x = table[x % 64] += x * 33 + rounds;
    return x;
  }`;

Deno.test("more busy processes than there are TLBs, in two waves, run as they do interpreted", () => {
  const { stdout } = assertSameInEveryMode(
    `#include <stdio.h>
    #include <syscall.h>
    ${CHURN}
    int main(int argc) {
      int ids[18], sum = 0;
      if (argc > 1) return churn(argc, 45000);
      for (int wave = 0; wave < 2; wave++) {
        for (int i = 0; i < 18; i++) ids[i] = Exec("p child");
        for (int i = 0; i < 18; i++) sum += Join(ids[i]) != -1;
      }
      printf("%d", sum);
    }`,
    { frames: 256, seed: 1 },
  );
  assertEquals(stdout, "36");
});

Deno.test("processes that ran ahead are put back when one of them traps", () => {
  // Each computes for long enough to be run ahead, and then makes a call or touches a new page.
  const source = `#include <stdio.h>
    #include <syscall.h>
    ${CHURN}
    static char fresh[8][128];
    int main(int argc) {
      unsigned x = argc;
      if (argc == 1) Exec("p 2"), Exec("p 3 3");
      for (int i = 0; i < 8; i++) {
        x = fresh[i][0] += churn(x, 3000 + 1700 * argc);
        if (i & 1) printf("%d:%u ", argc, churn(x, 9000));
      }
    }`;
  for (const options of [{ quantum: 100 }, { quantum: 7, seed: 1 }, { seed: 2, frames: 30 }]) {
    assertEquals(assertSameInEveryMode(source, options).stdout.split(":").length, 13);
  }
});

Deno.test("threads that keep to their own pages run ahead, and are put back when they begin to share", () => {
  const source = `#include <syscall.h>
    static volatile unsigned rows[2][64], shared, next;
    static void work(void) {
      volatile unsigned *own = rows[next++] + 16;
      for (int i = 1; i < 60000; i++) *own += i % 20000 > 19000 ? shared += i : shared * 0 + i;
    }
    int main(void) {
      int first = ThreadFork(work), second = ThreadFork(work);
      ThreadJoin(first), ThreadJoin(second);
      return (rows[0][16] ^ 3 * rows[1][16]) % 1000003;
    }`;
  for (const options of [{ quantum: 100 }, { quantum: 9, seed: 1 }]) assertSameInEveryMode(source, options);
});

Deno.test("the disk takes the same ticks in every mode, for a thread alone or in company, however a run is sliced", () => {
  const disk = Disk.format({ system: true });
  disk.writeFile("f", new Uint8Array(9000).fill(65));
  const argv = ["sh", "-c", "cp f g; cat g | cat > h; mkdir d; rm f"];
  for (const options of [{}, { seed: 1 }, { quantum: 7 }, { quantum: 25, seed: 2 }, { maxTicks: 3e6 }]) {
    const expected = observe(disk, [argv], { ...options, translate: "off" }, false, Infinity);
    for (const sliceTicks of [Infinity, 20_011]) {
      assertEquals(observe(disk, [argv], options, false, sliceTicks), expected);
    }
  }
});

Deno.test("threads that share memory lose the same updates in every mode", () => {
  const { status } = assertSameInEveryMode(
    `#include <syscall.h>
    static volatile int count;
    static void add(void) { for (int i = 0; i < 100000; i++) count++; }
    int main(void) {
      int first = ThreadFork(add), second = ThreadFork(add);
      ThreadJoin(first), ThreadJoin(second);
      return count;
    }`,
    { seed: 1 },
  );
  assert(status > 0 && status < 200_000, `counted ${status}`);
});
