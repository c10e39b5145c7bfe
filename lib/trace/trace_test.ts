import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { OptionError, run } from "../../mod.ts";
import { diskWith, runAudited } from "../../tools/testing/guests.ts";
import { allFigures } from "./statistics.ts";

const DISK = diskWith({
  main: `char big[2000];
    int main(int argc) {
      char text[40], *words[] = {"main", "a b"}; int info[5], ends[2];
      if (argc > 1) return *(int *)0x700000;
      Open("notes", RW);
      int id = Open("notes", RO);
      Read(text, 40, id); FStat(id, info); Read(0, 1, id); Pipe(ends);
      Write("\\x1b[2J\\xff\\"", 6, ends[1]);
      memset(big, 'x', sizeof big);
      Create("evil\\n\\x1b", 6); id = Open("evil\\n\\x1b", APPEND); Remove("evil\\n\\x1b"); Write(big, sizeof big, id);
      Join(ExecV(2, words));
      return 3;
    }`,
});
DISK.writeTextFile("notes", "héllo\n", { mode: 4 });

function traced(letters: string) {
  return runAudited(DISK.clone(), ["main"], { trace: letters, frames: 8 }).stderr.split("\n").filter((line) =>
    line.startsWith("[")
  );
}

Deno.test("system calls read like strace, with the reason for every -1", () => {
  const lines = traced("u");
  for (const line of lines) assertMatch(line, /^\[[ \d]{7}\] [12] main {2}\S/);
  assertEquals(
    lines.map((line) => line.slice(10).replace(/(pc |main\+)0x\w+/g, "$1N").replace(/\[1, \d+,/, "[1, N,")),
    [
      `1 main  starts as ["main"]`,
      `1 main  Open("notes", RW) = -1  (needs rw-, the file has r--)`,
      `1 main  Open("notes", RO) = 3`,
      `1 main  Read("héllo\\n", 40, 3) = 7`,
      `1 main  FStat(3, [1, N, 7, 1, 4]) = 1`,
      `1 main  Read(NULL, 1, 3) = -1  (null pointer)`,
      `1 main  Pipe([4, 5]) = 1`,
      `1 main  Write("\\x1b[2J\\xff\\"", 6, 5) = 6`,
      `1 main  Create("evil\\n\\x1b", 6) = 1`,
      `1 main  Open("evil\\n\\x1b", APPEND) = 6`,
      `1 main  Remove("evil\\n\\x1b") = 1`,
      `1 main  Write("${"x".repeat(32)}"..., 2000, 6) = 2000`,
      `2 main  starts as ["main", "a b"], a child of 1`,
      `1 main  ExecV(2, ["main", "a b"]) = 2`,
      `2 main  faults: bad address 0x00700000 (read outside the process's memory) at pc N in main+N`,
      `2 main  ends with status 139`,
      `1 main  Join(2) = 139`,
      `1 main  Exit(3) = ?`,
      `1 main  ends with status 3`,
    ],
  );
});

Deno.test("each letter shows its own part of the machine, and + shows them all in order of time", () => {
  const expected = {
    f: [/Create\(/, /allocates sectors \d/, /commits a change to sector/, /lost its last name/, /so it is freed/],
    t: [/thread 2 runs$/, /thread 2 waits for process 2 to end$/, /thread 3 ends$/],
    s: [/takes the lock on the disk$/, /takes the lock on .*\(shared\)$/, /releases the lock/],
    a: [
      /page fault at 0x00000000: frame \d+, from the program$/,
      /filled with zeros$/,
      /from swap$/,
      /evicts page .*dirty/,
    ],
    d: [/disk reads sector 0, in \d+ ticks$/, /disk writes sector \d+/],
    i: [/timer interrupt$/, /disk interrupt$/],
    m: [/0x00000000 <__start\+0x0> {2}\w+/, /<Open\+0x4> {2}syscall$/],
  };
  const all = traced("+");
  const everyLine = new Set(all);
  for (const [letter, patterns] of Object.entries(expected)) {
    const lines = traced(letter);
    for (const pattern of patterns) assert(lines.some((line) => pattern.test(line)), `${letter}: ${pattern}`);
    assert(lines.every((line) => everyLine.has(line)));
    for (const [other, [pattern]] of Object.entries(expected)) {
      assertEquals(lines.some((line) => pattern.test(line)), other === letter);
    }
  }
  const ticks = all.map((line) => parseInt(line.slice(1)));
  assertEquals(ticks, ticks.toSorted((a, b) => a - b));
  assert(all.every((line) => !/\p{Cc}/u.test(line)));
});

Deno.test("there is an instruction line for every user tick, and for the call that never completes", () => {
  const { stats } = runAudited(DISK.clone(), ["main"]);
  assertEquals(traced("m").length, stats.userTicks + 1);
});

Deno.test("an unknown letter is refused, with the list", () => {
  assertThrows(
    () => run(DISK.clone(), ["main"], { trace: "ux" }),
    OptionError,
    '"x" is not a trace letter; they are u system calls',
  );
});

Deno.test("the figures have a row for each process, which add up, and the audit", () => {
  const result = runAudited(DISK.clone(), ["main"]);
  const { stats, processes: [parent, child] } = result;
  assertEquals([parent.userTicks + child.userTicks, parent.pageFaults + child.pageFaults], [
    stats.userTicks,
    stats.pageFaults,
  ]);
  const lines = allFigures(result);
  assertEquals(lines.at(-2)!.trim().split(/ +/), [
    "2",
    "139",
    `${child.userTicks}`,
    "0",
    `${child.pageFaults}`,
    "main",
  ]);
  assertEquals(lines.at(-1), "Audit: no frame, swap, descriptor or sector leaked");
  assertEquals(allFigures({ ...result, leaks: ["2 frames"] }).at(-1), "Audit: 2 frames");
});
