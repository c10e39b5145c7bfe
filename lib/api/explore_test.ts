import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { CLASSIC_BUGS } from "../../tools/testing/classic_bugs.ts";
import {
  compile,
  Debugger,
  Disk,
  explore,
  type ExploreOptions,
  OptionError,
  run,
  standardParts,
  sweep,
} from "../../mod.ts";

function diskOf(source: string, options = {}): Disk {
  const disk = Disk.format(), headers = ["assert", "nachos", "stdio", "stdlib"].map((name) => `#include <${name}.h>\n`);
  disk.writeFile(
    "/p",
    compile({ "all.h": headers.join(""), "p.c": `#include "all.h"\n${source}` }, { debug: true, ...options }),
  );
  return disk;
}

const exploreC = (source: string, options?: ExploreOptions) => explore(diskOf(source), ["p"], options);
const classic = (name: string) => CLASSIC_BUGS.find((bug) => bug.name === name)!;

const COUNTER = `volatile int count;
void add(void) { for (int i = 0; i < 20; i++) count++; }
int main(void) {
  int a = ThreadFork(add), b = ThreadFork(add);
  ThreadJoin(a), ThreadJoin(b);
  return count != 40;
}`;

Deno.test("classic bugs are found, their tokens give the same run, and their twins pass", () => {
  assertEquals(CLASSIC_BUGS.length, 20);
  for (const name of ["late_start", "check_then_create", "lock_order", "lost_wakeup", "two_flags", "sleep_for_join"]) {
    const bug = classic(name), disk = bug.disk("broken"), { failure } = explore(disk, ["bug"]);
    assertEquals([name, failure?.kind], [name, bug.kind]);
    for (const options of [{}, { seed: 5, quantum: 7, scheduler: "mlfq", translate: "off" } as const]) {
      if (bug.kind === "hang" && options.translate) continue;
      assertEquals(run(disk, ["bug"], { ...failure!.replay, ...options, snapshot: true }), failure!.result);
    }
    assertEquals([name, explore(bug.disk("mended"), ["bug"], { preemptions: 1 }).answer], [name, "proved"]);
  }
});

Deno.test("a lost update is told in ten lines, and always in the same ones", () => {
  const result = exploreC(COUNTER), { explanation, preemptions, isFewest } = result.failure!;
  assertEquals([preemptions, isFewest], [1, true]);
  assertEquals(
    explanation.trimEnd().split("\n").map((line) =>
      line.replace(/^(p\.c:\d)? .*?  +(?=[a-zA-Z>.])/, "$1 ").replace(/  +/g, " ")
    ),
    [
      " thread 2 (main) thread 3 (add) thread 4 (add)",
      "p.c:6 ThreadJoin(3) waits",
      "p.c:3 > reads count = 0 [pre-empted]",
      "p.c:3 > reads count = 0, writes count = 1",
      " ... 19 more times, until count = 20",
      "p.c:3 > writes count = 1",
      "p.c:3 reads count = 1, writes count = 2",
      " ... 18 more times, until count = 20",
      "p.c:7 > reads count = 20",
      "main Exit(1)",
    ],
  );
  assertEquals(exploreC(COUNTER), result);
});

Deno.test("the heap is told by the pointers that lead to it, and a double as one value", () => {
  const { steps } = exploreC(`struct bank { int n; double *sums; } *bank;
    void add(void) { bank->sums[1] += 0.1; }
    int main(void) {
      bank = malloc(sizeof *bank), bank->sums = calloc(2, sizeof(double));
      int other = ThreadFork(add);
      ThreadJoin(other), add();
      return 1;
    }`).failure!;
  const told = steps.map(({ text }) => text).join("; ");
  assertMatch(told, /reads bank->sums\[1\] = 0, writes bank->sums\[1\] = 0\.1\d*;/);
});

Deno.test("the library's own state and its look at errno are left out of the story", () => {
  const { explanation } = exploreC(`void save(void) { fclose(fopen("notes", "w")); }
    int main(void) { int other = ThreadFork(save); save(); return ThreadJoin(other) | 1; }`).failure!;
  assertStringIncludes(explanation, 'Create("notes"');
  assertEquals(explanation.match(/LastError|__\w+|errno/g), null);
});

Deno.test("check says when a lack of -g keeps it from looking for races", () => {
  const unchecked = (source: string, debug: boolean) =>
    explore(diskOf(source, { debug }), ["p"], { check: true, runs: 2, expectStatus: "any" }).unchecked;
  assertEquals([unchecked(COUNTER, false), unchecked(COUNTER, true), unchecked("int main(void) {}", false)], [
    ["p"],
    undefined,
    undefined,
  ]);
});

Deno.test("the story of a memory error ends with it", () => {
  const { steps } = exploreC(
    `volatile int *p; void drop(void) { if (--*p == 0 || *p == 0) free((int *)p); }
    int main(void) { p = malloc(4), *p = 2; int other = ThreadFork(drop); drop(); return ThreadJoin(other) & 0; }`,
    { check: true },
  ).failure!;
  assertStringIncludes(steps.at(-1)!.text, "faults: read of 4 bytes in a freed block");
});

Deno.test("a long loop's lost update is told as briefly as a short one's", () => {
  const { preemptions, steps } = exploreC(COUNTER.replace("20", "2500").replace("40", "5000")).failure!;
  assertEquals([preemptions, steps.length, steps[1].text], [1, 9, "reads count = 0"]);
});

Deno.test("without -g the story has symbols, and without those addresses", () => {
  const told = (options: object) => explore(diskOf(COUNTER, options), ["p"], { preemptions: 1 }).failure!.explanation;
  assertMatch(told({ debug: false, symbols: true }), /^add +> reads count = 0 \[pre-empted\]$/m);
  assertMatch(told({ debug: false }), /^0x\w+ +> reads \*0x\w+ = 0 \[pre-empted\]$/m);
});

Deno.test("Peterson's algorithm passes, and its variant fails only with two pre-emptions", () => {
  const mended = classic("peterson").disk("mended", 0), broken = classic("peterson").disk("broken");
  assertEquals(explore(mended, ["bug"], { runs: 100 }), { ok: true, answer: "sampled", runs: 100 });
  assertEquals(explore(mended, ["bug"], { preemptions: 2 }).answer, "proved");
  assertEquals(explore(broken, ["bug"], { preemptions: 1 }).answer, "proved");
  const { failure, provedUpTo } = explore(broken, ["bug"], { preemptions: 2 });
  assertEquals([failure!.preemptions, failure!.isFewest, provedUpTo], [2, true, 1]);
  assertEquals(explore(broken, ["bug"], { preemptions: 2, runs: 5 }).answer, "unfinished");
});

Deno.test("waiting that counts, the library's own lock, and a thread that never ends are no hang", () => {
  const counting = exploreC(
    `volatile int go; int spins;
    void start(void) { go = 1; }
    int main(void) { ThreadFork(start); while (!go) spins++; }`,
    { preemptions: 0 },
  );
  assertEquals([counting.answer, counting.cutShort], ["unfinished", true]);
  const printing = `void say(void) { free(malloc(8)); printf("hello %d\\n", 1); }
    void idle(void) { for (;;) continue; }
    int main(void) { int id = ThreadFork(say); ThreadFork(idle); say(); ThreadJoin(id); }`;
  assertEquals(exploreC(printing, { runs: 8, expect: "hello 1\nhello 1\n" }).failure, undefined);
});

Deno.test("output, status, input and a predicate decide what fails", () => {
  const source = `void say(void) { Write("b\\n", 2, 1); }
    int main(void) { int id = ThreadFork(say); Write("a\\n", 2, 1); ThreadJoin(id); return getchar() - '0'; }`;
  const disk = diskOf(source), before = disk.bytes();
  const message = (options: ExploreOptions) =>
    explore(disk, ["p"], { stdin: "0", runs: 20, ...options }).failure?.message;
  assertEquals(message({}), undefined);
  assertEquals(message({ expect: "a\nb\n" }), 'line 1 of the output has "b\\n", not "a\\n"');
  assertEquals(message({ expect: "a\nb\nc" }), 'line 3 of the output has nothing, not "c"');
  assertEquals(message({ stdin: "3" }), "the status was 3, not 0");
  assertEquals([message({ stdin: "3", expectStatus: 3 }), message({ stdin: "3", expectStatus: "any" })], [
    undefined,
    undefined,
  ]);
  assertEquals(message({ failsIf: ({ stdout }) => stdout[0] === "b" && "b was first" }), "b was first");
  assertEquals(explore(disk, ["absent"]).failure!.kind, "not-started");
  assertEquals(exploreC("int main(void) { return 0; }"), { ok: true, answer: "proved", runs: 1 });
  assertEquals(disk.bytes(), before);
});

Deno.test("with check, a race that only some schedules have fails though it does no harm", () => {
  const disk = diskOf(`volatile int early; int count;
    void add(void) { early = 1; count = 1; }
    int main(void) { int id = ThreadFork(add); if (early) count++; ThreadJoin(id); }`);
  assertEquals(explore(disk, ["p"], { preemptions: 2 }).answer, "proved");
  const { kind, message, preemptions, replay } = explore(disk, ["p"], { check: true }).failure!;
  assertEquals([kind, preemptions], ["race", 1]);
  assertStringIncludes(message, "count");
  assertEquals(run(disk, ["p"], { ...replay, check: true }).findings![0].message, message);
});

Deno.test("a power cut is tried in every schedule, and its replay leaves the disk that failed", () => {
  const disk = diskOf(`void mark(void) { Create("done", 6); }
    int main(int argc, char **argv) {
      int info[5];
      if (argc > 1) return Stat("done", info) >= 0 && Stat("data", info) < 0;
      int id = ThreadFork(mark);
      Create("data", 6);
      ThreadJoin(id);
    }`);
  const powerCuts = ["p", "check"], safe = explore(disk, ["p"], { powerCuts, preemptions: 0 });
  assert(safe.answer === "proved" && safe.cuts! > 5);
  const { kind, replay, explanation } = explore(disk, ["p"], { powerCuts, preemptions: 1 }).failure!;
  assertEquals(kind, "power-cut");
  assertStringIncludes(explanation, 'Create("done", 6) [power cut]');
  assertEquals([run(disk, ["p"], replay).outcome, run(disk, powerCuts).status], ["power-cut", 1]);
});

Deno.test("with parts, threads are switched inside the kernel, and a part's fault is a failure", () => {
  const disk = diskOf(`void make(void) { Create("f", 6); }
    int main(void) { int id = ThreadFork(make); make(); ThreadJoin(id); }`);
  const standard = standardParts().fileSystem, noLock = { *acquire() {}, *acquireShared() {}, *release() {} };
  const fileSystem: typeof standard = (device, threads, mounting) =>
    standard(device, { ...threads, newLock: () => noLock, newReadWriteLock: () => noLock }, mounting);
  const failsIf = (_: unknown, left: Disk) => left.check().length > 0;
  assertEquals(explore(disk, ["p"], { parts: { fileSystem: standard }, failsIf, runs: 30 }).ok, true);
  assertEquals(explore(disk, ["p"], { parts: { fileSystem }, failsIf, runs: 30, inKernel: false }).ok, true);
  assertEquals(explore(disk, ["p"], { parts: { fileSystem }, failsIf, preemptions: 1 }).failure!.preemptions, 1);

  const handlers = {
    Create(): number {
      throw new Error("not yet");
    },
  };
  const { kind, message } = explore(disk, ["p"], { parts: { calls: () => ({ handlers }) } }).failure!;
  assertEquals(kind, "part");
  assertStringIncludes(message, "not yet");
});

Deno.test("the debugger replays a token, and any other run refuses it", () => {
  const disk = diskOf(COUNTER), { replay } = explore(disk, ["p"], { preemptions: 1 }).failure!;
  const debug = new Debugger(disk, ["p"], replay);
  debug.execute("break 7");
  debug.go("continue");
  assertEquals(debug.execute("print count"), "$1 = 20\n");

  const other = disk.clone();
  other.writeTextFile("/note", "");
  for (
    const misuse of [
      () => run(other, ["p"], replay),
      () => run(disk, ["p", "x"], replay),
      () => run(disk, ["p"], { ...replay, frames: 9 }),
      () => run(disk, ["p"], { ...replay, abi: "4.0" }),
      () => run(disk, ["p"], { ...replay, calls: { Show: "PrintInt" } }),
      () => run(disk, ["p"], { ...replay, parts: { pipe: standardParts().pipe } }),
    ]
  ) {
    assertThrows(misuse, OptionError, "another program");
  }
  assertThrows(() => run(disk, ["p"], { schedule: replay.schedule.slice(0, -1) }), OptionError, "copied");
  assertThrows(() => sweep(disk, ["p"], replay), OptionError);
  for (
    const bad of [{ runs: 0 }, { preemptions: -1 }, { expect: 1 }, { powerCuts: true }, { powerCuts: [] }, {
      quantum: 5,
    }, replay]
  ) {
    assertThrows(() => explore(disk, ["p"], bad as ExploreOptions), OptionError);
  }
});
