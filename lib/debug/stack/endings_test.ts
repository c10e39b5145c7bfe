import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { run, type RunResult } from "../../../mod.ts";
import { diskWith, RACE } from "../../../tools/testing/debugging.ts";
import { levelsToShow } from "./backtrace.ts";

/** Each backtrace as its calls; those of the library without their lines. */
function callsOf({ backtraces = [] }: RunResult): string[] {
  return backtraces.map(({ frames }) =>
    frames.map((frame) => frame.file === "p.c" ? `${frame.function}:${frame.line}` : frame.function).join(" ")
  );
}

const NULL_WRITE = `#include <string.h>
struct record { char *name; int count; };
static void name(struct record *r, const char *text) {
  strcpy(r->name, text);
}
void fill(struct record *r, const char *text) {
  name(r, text);
  r->count++;
}
int main(int argc, char **argv) {
  struct record r = {0};
  fill(&r, argv[0]);
  return r.count;
}`;

Deno.test("a fault has a backtrace through the library and through inlined calls", () => {
  for (const optimize of [0, 2] as const) {
    const result = run(diskWith(NULL_WRITE, { optimize }), ["p"]);
    assertEquals(callsOf(result), ["strcpy name:4 fill:7 main:12"]);
    const [{ reason, process, program, frames }] = result.backtraces!;
    assertEquals([reason, process, program, frames[1].inlined], ["fault", 1, "p", optimize > 0]);
    assertMatch(
      result.stderr,
      /in strcpy\+0x\w+\n {2}#0 strcpy at .*\n {2}#1 name at p\.c:4.*\n +strcpy\(r->name, text\);\n/,
    );
  }
});

Deno.test("a program without -g gets one line, and the same report as ever", () => {
  const result = run(diskWith(NULL_WRITE, { debug: false }), ["p"], { trace: "u" });
  assertMatch(result.stderr, /\nnachos: p: bad address 0x00000000 \(.*\) at pc 0x\w+\n\[/);
  assert(!("backtraces" in result) && !result.stderr.includes("p.c"));
});

Deno.test("a failed assert has a backtrace, and a plain status of 134 has none", () => {
  const failed = run(diskWith(RACE), ["p"]);
  assertEquals([failed.status, failed.backtraces![0].reason], [134, "abort"]);
  assertMatch(callsOf(failed)[0], /abort .*main:18$/);
  const exited = run(diskWith("int main(void) { return 134; }"), ["p"]);
  assertEquals([exited.stderr, exited.backtraces], ["", undefined]);
});

Deno.test("a deadlock and the tick limit show every thread, and what it waits for", () => {
  const disk = diskWith(`#include <syscall.h>
    int ends[2], spins;
    void stuck(void) {
      while (spins) spins |= 1;
      Read(&spins, 1, ends[0]);
    }
    int main(int argc, char **argv) {
      spins = argc > 1, Pipe(ends);
      ThreadJoin(ThreadFork(stuck));
    }`);
  const deadlock = run(disk, ["p"]);
  assertEquals(callsOf(deadlock), ["ThreadJoin main:9", "Read stuck:5"]);
  assertEquals(deadlock.backtraces!.map(({ waitingFor }) => waitingFor), ["thread 3 to end", "data in pipe 1"]);
  assertStringIncludes(deadlock.stderr, "nachos: process 1 (p), thread 3, waits for data in pipe 1:\n  #0 Read");

  const endless = run(disk, ["p", "spin"], { maxTicks: 1e6 });
  assertEquals(callsOf(endless), ["ThreadJoin main:9", "stuck:4"]);
  assertEquals(endless.backtraces!.map(({ reason }) => reason), ["tick-limit", "tick-limit"]);
});

Deno.test("a long recursion is folded, also one through several functions", () => {
  const result = run(
    diskWith("int b(int);\nint a(int n) { return b(n) + 1; }\nint b(int n) { return a(n) + 1; }\nint main() { a(0); }"),
    ["p"],
  );
  assertMatch(callsOf(result)[0], /^(a:2 b:3 a:2 b:3|b:3 a:2 b:3 a:2) b:3 a:2 main:4$/);
  assertMatch(result.stderr, /\n {2}\.\.\. \d{4} more calls \.\.\.\n/);

  const shown = (names: string) => levelsToShow([...names].map((name) => ({ name })));
  assertEquals(shown("xaaaam"), [0, 1, 2, 3, 4, 5]);
  assertEquals(shown("xaaaaaaaaaam"), [0, 1, 2, 10, 11]);
  assertEquals(shown("abcdefghijk".repeat(9)).length, 32);
});

Deno.test("a return to an overwritten address names the function that made it", () => {
  const source = `#include <stdio.h>
    #include <string.h>
    void greet(const char *name) { char copy[8]; strcpy(copy, name); printf("%s!", copy); }
    void quiet(const char *name) { char copy[8]; strcpy(copy, name); }
    int main(int argc, char **argv) { (argc > 1 ? quiet : greet)("a name that is far too long for it, by far"); }`;
  for (const [argv, name] of [[["p"], "greet"], [["p", "q"], "a function"]] as const) {
    assertStringIncludes(run(diskWith(source), argv).stderr, `\n  ${name} returned to the wild address 0x`);
  }
});

Deno.test("a trace gives each call the line of the program's own that led to it", () => {
  const { stderr } = run(diskWith(RACE), ["p"], { trace: "u", stdin: "hi\n" });
  assertStringIncludes(stderr, 'Read("hi\\n", 15, 0) = 3  at p.c:16\n');
  assertStringIncludes(stderr, 'Write("got hi\\n", 7, 1) = 7  at p.c:17\n');
});

Deno.test("what a program says of itself cannot reach the terminal", () => {
  const { stderr } = run(diskWith('int main(void) { return *(int *)-4; } /* \x1b[2J "\\n" */'), ["p"]);
  assertStringIncludes(stderr, '/* \\x1b[2J "\\n" */');
});
