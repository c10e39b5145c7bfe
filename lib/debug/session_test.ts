import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { Debugger, DebuggerError, type DebugStop, Disk, type Motion, type Moving, run } from "../../mod.ts";
import { diskWith, lineOf, LIST, RACE } from "../../tools/testing/debugging.ts";
import { Random } from "../support/random.ts";
import { decodeText } from "../support/text.ts";
import { MOTIONS } from "./control/motions.ts";

const LIST_DISK = diskWith(LIST), RACE_DISK = diskWith(RACE);

const placeOf = ({ frame }: DebugStop) => `${frame?.function}:${frame?.line}`;
const walk = (debug: Debugger, motions: string) =>
  motions.split(" ").map((motion) => placeOf(debug.go(motion as Motion))).join(" ");

function stoppedAt(disk: Disk, place: string, condition?: string): Debugger {
  const debug = new Debugger(disk, ["p"], { stdin: "hi\n" }), { number } = debug.breakAt(place, condition);
  assertEquals(debug.go("continue").reason, "breakpoint");
  debug.delete(number);
  return debug;
}

Deno.test("step enters the program's own calls, next passes over them, and finish leaves one", () => {
  const debug = new Debugger(LIST_DISK, ["p"]);
  assertEquals([debug.stop.reason, debug.stop.frame?.pc], ["start", 0]);
  assertEquals(
    walk(debug, "step next next step step step step"),
    "main:32 main:33 main:34 push:22 push:23 square:11 square:12",
  );
  assertEquals(debug.go("finish").returned, "1");
  assertEquals(walk(debug, "next step step finish next next"), "push:24 push:25 push:26 main:34 main:33 main:34");
  assertThrows(() => debug.go("finish"), DebuggerError, "outermost frame");
});

Deno.test("next and finish keep to their own call of a recursive function, in both directions", () => {
  const debug = stoppedAt(LIST_DISK, "p.c:17", "n == 3"), n = () => debug.evaluate("n").text;
  assertEquals([walk(debug, "next"), n()], ["fact:18", "3"]);
  assertEquals([walk(debug, "reverse-next"), n()], ["fact:17", "3"]);
  assertEquals([walk(debug, "step reverse-finish"), n()], ["fact:15 fact:17", "3"]);
  assertEquals([debug.go("finish").returned, n()], ["6", "4"]);
});

Deno.test("a second call from the same place is not taken for the first", () => {
  const debug = stoppedAt(
    diskWith("int f(int n) {\n  n++;\n  return n; }\nint main(void) {\n  int a = f(1) + f(2);\n  return a;\n}"),
    "f",
  );
  assertEquals(walk(debug, "next next"), "f:3 main:6");
  assertEquals(walk(debug, "reverse-step reverse-step reverse-next"), "f:3 f:2 main:5");
});

Deno.test("stepping backwards passes the very stops of stepping forwards", () => {
  for (const [motion, frames] of [["step", 128], ["next", 4], ["stepi", 4], ["nexti", 128]] as const) {
    const debug = new Debugger(LIST_DISK, ["p"], { frames });
    debug.go("step");
    const stops = [debug.stop];
    while (stops.length < 40 && debug.stop.frame!.line !== 38) stops.push(debug.go(motion));
    for (const stop of stops.reverse().slice(1)) {
      const back = debug.go(`reverse-${motion}`);
      assertEquals([placeOf(back), back.tick], [placeOf(stop), stop.tick], motion);
    }
  }
});

Deno.test("an inlined call is stepped as any other", () => {
  const source = `volatile int sink;
    static int twice(int x) {
      sink = x;
      return sink * 2;
    }
    int main(int argc, char **argv) {
      sink = 1;
      sink = twice(argc);
      sink = 3;
    }`;
  const debug = stoppedAt(diskWith(source, { optimize: 2 }), "main");
  assertEquals(walk(debug, "next next reverse-next step"), "main:8 main:9 main:8 twice:3");
  assertEquals(debug.frames().map(({ line, inlined }) => [line, inlined]), [[3, true], [8, false]]);
  assertEquals(walk(debug, "next reverse-finish"), "twice:4 main:8");
  debug.go(0);
  assertEquals(debug.breakAt("twice").places, [{ file: "p.c", line: 3 }]);
  assertEquals(walk(debug, "continue finish"), "twice:3 main:8");
});

Deno.test("from a crash, a watchpoint leads back to the store, also for a variable in a register", () => {
  const source = `int data[3], *slots[3] = {data, (int *)-8, data};
    volatile int sink;
    int main(int argc, char **argv) {
      int *p = data;
      for (int i = 0; i < argc + 2; i++) {
        sink = *p;
        p = slots[i];
        for (int j = 0; j < 2000; j++) sink++;
      }
    }`;
  for (const optimize of [0, 2] as const) {
    const debug = new Debugger(diskWith(source, { optimize }), ["p"]);
    assertEquals([debug.go("continue").reason, debug.stop.frame!.line], ["fault", 6]);
    debug.watch("p");
    const { frame, hits: [{ before, after }] } = debug.go("reverse-continue");
    assertEquals([frame!.line, after], [7, "(int *) 0xfffffff8"]);
    assertMatch(before!, /<data>$/);
  }
});

Deno.test("a watchpoint blames the right thread for each change, the same in both directions", () => {
  const debug = new Debugger(RACE_DISK, ["p"], { quantum: 7 });
  debug.watch("counter");
  const change = ({ thread, hits: [{ before, after }] }: DebugStop) => `${thread}: ${before} to ${after}`;
  const changes: string[] = [];
  while (changes.length < 30) changes.push(change(debug.go("continue")));
  assertEquals(new Set(changes.map((text) => text[0])), new Set(["3", "4"]));
  for (const expected of changes.reverse()) {
    assertEquals([change(debug.go("reverse-continue")), debug.stop.frame!.line], [expected, 9]);
  }
  assertEquals(debug.go("reverse-continue").reason, "start");
});

Deno.test("a watchpoint sees what a system call writes, follows pointers, and ends with its variable's call", () => {
  const reader = new Debugger(RACE_DISK, ["p"], { stdin: "hi\n" });
  reader.watch("line");
  for (const motion of ["continue", "reverse-continue"] as const) {
    assertEquals(reader.go(motion).hits, [{ point: 1, before: '""', after: '"hi\\n"' }]);
    assertEquals([reader.frames()[0].function, reader.frames()[1].line], ["Read", 16]);
  }

  const debug = stoppedAt(LIST_DISK, "p.c:23", "value == 2");
  debug.watch("node->next->value");
  debug.watch("node->delta");
  assertEquals(debug.go("continue").hits, [{ point: 2, before: "<unreadable>", after: "1" }]);
  assertEquals(debug.go("continue").hits, [{ point: 3, before: "0", after: "-3" }]);
  assertEquals([debug.go("continue").hits, placeOf(debug.stop)], [[{ point: 2 }, { point: 3 }], "main:34"]);
  assertEquals(debug.go("continue").reason, "end");
});

Deno.test("whatever is done on the way, the run is the one that run gives, and is printed once", () => {
  for (let seed = 0; seed < 4; seed++) {
    const random = new Random(seed), options = { seed, frames: random.pick([4, 16, 128]), stdin: "hi\n" };
    const wanted = run(RACE_DISK, ["p"], { ...options, snapshot: true });
    let stdout = "", calls = 0, wantedCalls = 0;
    const counting = seed % 2 === 0;
    if (counting) run(RACE_DISK, ["p"], { ...options, snapshot: true, onEvent: () => wantedCalls++ });
    const debug = new Debugger(RACE_DISK, ["p"], {
      ...options,
      onOutput: (channel, bytes) => stdout += channel === "stdout" ? decodeText(bytes) : "",
      onEvent: counting ? () => calls++ : undefined,
    });
    const start = debug.stop.tick,
      points = [debug.breakAt("p.c:9", "i % 10 == 0"), debug.watch("line"), debug.catchCalls()];
    for (let round = 0; round < 40; round++) {
      try {
        debug.go(random.below(4) === 0 ? start + random.below(wanted.stats.totalTicks - start) : random.pick(MOTIONS));
      } catch (error) {
        assertMatch((error as DebuggerError).message, /outermost|run is over/);
      }
    }
    for (const { number } of points) debug.delete(number);
    while (debug.stop.reason !== "end") debug.go("continue");
    const { stdoutBytes: _, stdout: wantedOutput, stderr: __, ...report } = wanted;
    assertEquals([debug.report(), stdout, calls], [report, wantedOutput, wantedCalls]);
  }
});

/** Runs pieces until one of them leaves `isTime` true. */
function until(work: Moving<DebugStop>, isTime: () => boolean): void {
  while (!isTime()) assertEquals(work.next().done, false);
}

function finished(work: Moving<DebugStop>): DebugStop {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    assertEquals(step.value, "running");
  }
}

Deno.test("input that is typed while other threads run is replayed at the same moment", () => {
  const source = `#include <syscall.h>
    volatile int spins, done;
    void spin(void) { while (!done) spins++; }
    int main(void) {
      char line[8];
      ThreadFork(spin);
      Write(line, Read(line, 8, 0), 1);
      done = 1;
      return spins;
    }`;
  let output = "";
  const debug = new Debugger(diskWith(source), ["p"], {
    isTerminal: true,
    onOutput: (_, bytes) => output += decodeText(bytes),
  });
  const work = debug.going("continue");
  until(work, () => debug.wantsInput);
  debug.supply("typed\n");
  assertEquals(finished(work).reason, "end");
  const first = debug.report();
  assert(first.status > 1000);

  debug.go(first.stats.totalTicks >> 1);
  assertEquals([debug.threads()[0].waitingFor, debug.wantsInput], ["the keyboard", false]);
  debug.supply("too late\n");
  assertEquals(finished(debug.going("continue")).reason, "end");
  assertEquals([debug.report(), output], [first, "typed\n"]);
});

Deno.test("an interrupt stops an endless loop, a wait for input and a search backwards", () => {
  const debug = new Debugger(
    diskWith("#include <stdio.h>\nint main(void) {\n  getchar();\n  for (int i = 0;; i++);\n}"),
    ["p"],
  );
  const interrupted = (motion: Motion, isTime: () => boolean) => {
    const work = debug.going(motion);
    work.next();
    until(work, isTime);
    assertThrows(() => debug.evaluate("1"), DebuggerError, "on the move");
    debug.interrupt();
    assertEquals(finished(work).reason, "interrupted");
    return debug.frames().at(-1)!.line;
  };
  assertEquals(interrupted("continue", () => debug.wantsInput), 3);
  debug.supply("\n");
  assertEquals(interrupted("continue", () => debug.report().stats.userTicks > 1e6), 4);
  const { tick } = debug.stop;
  assertEquals([interrupted("reverse-continue", () => true), debug.stop.tick], [4, tick]);
  assertEquals(debug.go("reverse-stepi").tick, tick - 1);
});

Deno.test("a deadlock and the tick limit stop with every thread in place, and can be left backwards", () => {
  const disk = diskWith(`#include <syscall.h>
    int ends[2], turns;
    int main(int argc, char **argv) {
      while (argc > 1) turns++;
      Pipe(ends);
      Read(&turns, 1, ends[0]);
    }`);
  const stuck = new Debugger(disk, ["p"]);
  assertEquals(stuck.go("continue").reason, "deadlock");
  assertEquals(stuck.threads().map(({ waitingFor, frame }) => [waitingFor, frame.line]), [["data in pipe 1", 6]]);
  assertEquals(walk(stuck, "reverse-finish reverse-next reverse-next"), "main:6 main:6 main:5");
  assertEquals([stuck.go("continue").reason, stuck.go("continue").reason, stuck.report().status], [
    "deadlock",
    "end",
    125,
  ]);

  for (let maxTicks = 500_000; maxTicks < 500_012; maxTicks++) {
    const endless = new Debugger(disk, ["p", "loop"], { maxTicks });
    assertEquals(endless.go("continue").reason, "tick-limit");
    const { text } = endless.evaluate("turns");
    endless.watch("turns");
    assertEquals(endless.go("reverse-continue").hits[0].after, text);
  }
});

Deno.test("a breakpoint waits for a program that the shell has yet to start, and the disk stays as it was", () => {
  const disk = diskWith(LIST, {}, Disk.format({ size: "1M", system: true })), before = disk.bytes();
  const debug = new Debugger(disk, ["sh", "-c", "echo a > f && p < f"]);
  assertEquals(debug.breakAt(`p.c:${lineOf(LIST, "total++")}`).places, []);
  assertEquals(placeOf(debug.go("continue")), "fact:18");
  assertEquals(debug.threads().map(({ program, state }) => `${program} ${state}`), [
    "sh waiting",
    "p running",
  ]);
  assertEquals(debug.descriptors()[0], { descriptor: 0, description: "a file opened RO", path: "f", position: 0 });

  debug.catchCalls("create", "Open");
  assertMatch(debug.go("reverse-continue").hits[0].call!, /^Open\("f", RO\)/);
  // Without -g, the calls are read off the code.
  assert(debug.frames().length > 2 && debug.threads().length === 1);
  assertThrows(() => debug.go("next"), DebuggerError, "built without -g");
  assertEquals(disk.bytes(), before);
});

Deno.test("pages are shown where they are, and reading one from swap leaves it there", () => {
  const debug = new Debugger(LIST_DISK, ["p"], { frames: 4 });
  debug.breakAt("p.c:37");
  debug.go("continue");
  const pages = debug.pages();
  assertEquals(pages.filter(({ frame }) => frame !== undefined).length, 4);
  assert(pages.some(({ region, frame }) => region === "heap" && frame === undefined));
  assertEquals([debug.evaluate("head->next->value").text, debug.pages()], ["4", pages]);
});

Deno.test("memory has not changed because the pointer to it comes into a register", () => {
  const source = `struct box { int *inside; } box;
    volatile int sink;
    __attribute__((noinline)) struct box *find(void) { sink++; return &box; }
    int main(void) {
      box.inside = (int *)-8;
      struct box *found = find();
      sink = *found->inside;
      return found != find();
    }`;
  const debug = new Debugger(diskWith(source, { optimize: 2 }), ["p"]);
  debug.go("continue");
  debug.watch("found->inside");
  assertEquals(debug.go("reverse-continue").hits, [{ point: 1 }]);
});

Deno.test("a forked process has the breakpoints, and memory of its own to watch", () => {
  const source = `#include <syscall.h>
    int shared;
    void mark(int value) { shared = value; }
    int main(void) {
      int child = ProcessFork();
      if (child > 0) Join(child);
      mark(child + 5);
    }`;
  const debug = new Debugger(diskWith(source), ["p"]);
  debug.watch("shared");
  debug.breakAt("mark");
  const stops = (motion: Motion, count: number) =>
    Array.from({ length: count }, () => debug.go(motion)).map(({ thread, hits }) => [thread, hits[0].after]);
  assertEquals(stops("continue", 3), [[3, undefined], [2, undefined], [2, "7"]]);
  assertEquals(stops("reverse-continue", 3), [[2, "7"], [2, undefined], [3, undefined]]);
});

Deno.test("each replay starts from the disk as it was, also after a power cut", () => {
  const source = '#include <syscall.h>\nint main(void) {\n  int made = Create("f");\n  return made + Mkdir("d");\n}';
  for (const powerCutAfter of [undefined, 3]) {
    const disk = diskWith(source), debug = new Debugger(disk, ["p"], { powerCutAfter });
    assertMatch(
      debug.execute("continue"),
      powerCutAfter ? /^The run is over.*power-cut[^]*p\.c:[34]/ : /^The run is over/,
    );
    const first = debug.report();
    assertEquals([first.outcome, first.status], powerCutAfter ? ["power-cut", 123] : ["exit", 2]);
    assertEquals(debug.stop.reason, "end");
    assertEquals([debug.go("reverse-step").reason, debug.go("continue").reason, debug.report()], [
      "step",
      "end",
      first,
    ]);
  }
});
