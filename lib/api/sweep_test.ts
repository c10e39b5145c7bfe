import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { Disk, type FailOn, OptionError, run, sweep, type SweepOptions } from "../../mod.ts";
import { diskWith } from "../../tools/testing/guests.ts";
import { straightThrough } from "../support/steps.ts";
import { runInSteps } from "./run.ts";
import { SweepGroups } from "./sweep_groups.ts";

const RACE = `volatile int turn;
  void other(void) { turn = 1; }
  int main(void) { int ends[2]; ThreadFork(other); for (volatile int i = 0; i < 8; i++); BODY }`;

Deno.test("a sweep groups by status, output and files, and each group's case replays it", () => {
  for (
    const body of ["return turn;", "putchar('0' + turn);", `int t = turn; Create("f", 6); Write(&t, 4, Open("f", RW));`]
  ) {
    const disk = diskWith({ main: RACE.replace("BODY", body) });
    const before = disk.bytes();
    const { ok, runs, groups } = sweep(disk, ["main"], { seeds: 40 });
    assertEquals([ok, runs, groups.length, disk.bytes()], [true, 40, 2, before]);
    for (const { cases, status, stdout, changes } of groups) {
      const copy = disk.clone();
      const replayed = run(copy, ["main"], cases.at(-1));
      assertEquals([replayed.status, replayed.stdout, disk.diff(copy)], [status, stdout, changes]);
    }
  }
});

Deno.test("a sweep fails on a deadlock, a fault in any process, damage, or a program that does not start", () => {
  const failures = (body: string) =>
    sweep(diskWith({ main: RACE.replace("BODY", body), crash: "int main(void) { return *(int *)-4; }" }), ["main"], {
      seeds: 40,
    })
      .groups.filter((group) => group.failed).map((group) => group.outcome);
  assertEquals(failures("if (turn) { Pipe(ends); Read(ends, 1, ends[0]); }"), ["deadlock"]);
  assertEquals(failures(`if (turn) Join(Exec("crash"));`), ["exit"]);
  assertEquals(sweep(Disk.format(), ["absent"], { seeds: 1 }).ok, false);
  const leaky = diskWith({ main: "int main(void) {}" }).bytes();
  leaky[4 + 128 + 100] = 0xff;
  assert(sweep(Disk.fromBytes(leaky), ["main"], { seeds: 1 }).groups[0].damage.length > 0);
});

Deno.test("a sweep of power cuts shows every state that an update can be left in", () => {
  const disk = diskWith({
    main: `int main(void) { Create("new", 6); Write("2", 1, Open("new", RW)); Rename("new", "f"); }`,
  });
  disk.writeTextFile("f", "1");
  const { ok, runs, groups } = sweep(disk, ["main"], { powerCuts: true });
  assertEquals([ok, runs], [true, 1 + run(disk.clone(), ["main"]).stats.diskWrites]);
  assertEquals(
    groups.map(({ outcome, changes }) => [outcome, ...changes.map(({ path, change }) => `${path} ${change}`)]),
    [
      ["exit", "/f contents"],
      ["power-cut"],
      ["power-cut", "/new added"], // empty
      ["power-cut", "/new added"], // written
      ["power-cut", "/f contents"],
    ],
  );
});

Deno.test("failOn makes a hang, a status or a difference a failure, and nothing else", () => {
  const failing = (body: string, options: SweepOptions = { seeds: 40, maxTicks: 1e6 }) => {
    const disk = diskWith({ main: RACE.replace("BODY", body) });
    assert(sweep(disk, ["main"], options).ok);
    const kinds: FailOn[] = ["hang", "status", "difference"];
    return kinds.filter((what) => !sweep(disk, ["main"], { ...options, failOn: [what] }).ok);
  };
  assertEquals(failing("for (;;) Read(ends, 0, 0);", { seeds: 2, maxTicks: 2e5 }), ["hang"]);
  assertEquals(failing("return 3;"), ["status"]);
  assertEquals(failing("putchar('0' + turn);"), ["difference"]);
  assertEquals(failing(`Create("f", 6);`, { powerCuts: true }), []);
  for (const failOn of ["hang", ["hung"], null]) {
    assertThrows(() => sweep(Disk.format(), ["x"], { failOn: failOn as never }), OptionError, "failOn");
  }
});

Deno.test("of runs that differ, those with the commonest result pass", () => {
  const disk = diskWith({ main: RACE.replace("BODY", "putchar('0' + turn);") });
  const { groups } = sweep(disk, ["main"], { seeds: 41, failOn: ["difference"] });
  assertEquals(groups.toSorted((a, b) => b.cases.length - a.cases.length).map(({ failed }) => failed), [false, true]);
});

Deno.test("runs that differ only in output that was dropped are still told apart", () => {
  const disk = diskWith({ main: RACE.replace("BODY", `int t = turn; Write("same", 4, 1); Write(&t, 1, 1);`) });
  const { groups } = sweep(disk, ["main"], { seeds: 40, maxOutput: 4 });
  assertEquals(groups.map(({ stdout, truncated }) => [stdout, truncated]), [["same", true], ["same", true]]);
});

Deno.test("past its limits a sweep keeps the start of each output, and then mixes groups with one verdict", () => {
  const disk = diskWith({ main: `int main(int argc, char **argv) { printf("%-999s\\n", argv[1]); return argc > 2; }` });
  const groups = new SweepGroups({ wholeBytes: 2500, groups: 3 });
  for (const [seed, words] of ["a", "b", "c", "d", "e 1", "f", "c"].entries()) {
    const captured = straightThrough(runInSteps(disk, ["main", ...words.split(" ")], {}));
    groups.add({ seed }, { ...captured, damage: [], files: [], changes: () => [] });
  }
  assertEquals(
    groups.judged(["status"]).map(({ stdout, truncated, mixed, failed, cases }) =>
      [stdout[0], stdout.length, truncated && "truncated", mixed && "mixed", failed && "failed", cases.length]
        .filter(Boolean).join(" ")
    ),
    ["a 1000 1", "b 1000 1", "c 320 truncated 2", "d 320 truncated mixed 2", "e 320 truncated mixed failed 1"],
  );
});

Deno.test("an error thrown in a run reaches the caller, and names its seed", () => {
  const disk = diskWith({ main: "int main(void) { return Add(1, 2); }" });
  const error = new RangeError("too far\nand more");
  let calls = 0;
  const systemCalls = {
    42: () => {
      if (++calls === 3) throw error;
    },
  };
  assert(assertThrows(() => sweep(disk, ["main"], { seed: 10, systemCalls })) === error);
  assertEquals(error.message, "too far (in the run with seed 12)\nand more");
  assertStringIncludes(error.stack!, error.message);
});
