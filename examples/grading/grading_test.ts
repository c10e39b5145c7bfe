// A grading suite. The assignment: append each argument to /log as a line, from a child process each.
//
//   deno test --allow-read --allow-env examples/grading                      grades submissions/sample.c
//   SUBMISSION=their.c deno test --allow-read --allow-env examples/grading   grades another
//
// The permissions are only for finding and reading the submission. Nachos itself needs none.
import { assertEquals } from "@std/assert";
import { compile, Disk, run, sweep } from "../../mod.ts";

const submission = Deno.env.get("SUBMISSION") ?? new URL("submissions/sample.c", import.meta.url);
const WORDS = ["alpha", "beta", "gamma", "delta"];

const prepared = Disk.format();
prepared.writeTextFile("/log", "old\n");
prepared.writeFile("/logger", compile(Deno.readTextFileSync(submission), { symbols: true }));

for (const seed of [1, 2, 3, 4, 5]) {
  Deno.test(`every line arrives whole, under schedule ${seed}`, () => {
    const disk = prepared.clone();
    const { outcome, status, stdout, stderr } = run(disk, ["logger", ...WORDS], { seed, maxTicks: 1e8 });
    assertEquals({ outcome, status, stdout, stderr }, { outcome: "exit", status: 0, stdout: "4 lines\n", stderr: "" });

    const [first, ...added] = disk.readTextFile("/log").trimEnd().split("\n");
    assertEquals([first, added.sort()], ["old", WORDS.toSorted()]);
    assertEquals(prepared.diff(disk), [{ path: "/log", change: "contents" }]);
  });
}

Deno.test("each word gets a process of its own", () => {
  assertEquals(run(prepared.clone(), ["logger", ...WORDS]).processes.length, 1 + WORDS.length);
});

Deno.test("a log that cannot be written is reported", () => {
  const disk = prepared.clone();
  disk.chmod("/log", 4);
  assertEquals(run(disk, ["logger", "alpha"]).stdout, "0 lines\n");
});

Deno.test("no schedule of fifty deadlocks or faults", () => {
  assertEquals(sweep(prepared, ["logger", ...WORDS], { seeds: 50 }).groups.filter((group) => group.failed), []);
});
