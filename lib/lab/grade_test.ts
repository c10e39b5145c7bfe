import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { OptionError } from "../support/errors.ts";
import { grade } from "./grade.ts";
import { readLab } from "./read_lab.ts";
import { formatMarks } from "./report.ts";
import { LabError } from "./shapes.ts";

const CHECKS = `
  import type { Checks } from "nachos/lab";
  export default {
    alone: (kit) => kit.search("one thread", (world) => {
      const counter = kit.load("counter.ts")(world.threads);
      kit.doing("add once");
      world.alone(counter.add());
      kit.equal("add once", counter.count, 1);
    }, { runs: 1 }),
    together: (kit) => kit.search("two threads", (world) => {
      const counter = kit.load("counter.ts")(world.threads);
      for (const name of ["a", "b"]) world.start(name, counter.add());
      world.run();
      kit.equal("add twice", counter.count, 2);
    }),
  } satisfies Checks;`;

const COUNTER_LAB = readLab({
  "checks.ts": CHECKS,
  "lab.json": JSON.stringify({
    name: "counter",
    title: "A counter",
    steps: [
      { name: "alone", title: "It adds", points: 40, maxWork: 100_000 },
      { name: "together", title: "It adds under company", points: 60, needs: ["alone"], hints: ["Take the lock."] },
    ],
  }),
});

/** The body begins on line 5. */
const counter = (...body: string[]) => ({
  "counter.ts": `import { SystemError, type Threads } from "nachos";
    export default function (threads: Threads) { return {
      count: 0, lock: threads.newLock("the count"),
      *add() {
        ${body.join("\n")}
      },
    }; }`,
});
const RACY = ["const old: number = this.count;", "this.count = old + 1;"];
const failureOf = (...body: string[]) => grade(COUNTER_LAB, counter(...body)).steps[0].failure!;

Deno.test("a right submission earns every point", () => {
  const marks = grade(COUNTER_LAB, counter("yield* this.lock.acquire();", ...RACY, "yield* this.lock.release();"));
  assertEquals([marks.points, marks.maxPoints], [100, 100], formatMarks(marks));
});

Deno.test("a race between two statements is shown with the student's lines, and replays", () => {
  const { points, steps: [, { failure, hints }] } = grade(COUNTER_LAB, counter(...RACY));
  assertEquals([points, failure!.expected, failure!.got, hints], [40, "2", "1", ["Take the lock."]]);
  assertEquals(failure!.interleaving, [
    "a | counter.ts:5  const old: number = this.count;",
    "b | counter.ts:5  const old: number = this.count;",
    "  | counter.ts:6  this.count = old + 1;",
    "a | counter.ts:6  this.count = old + 1;",
  ]);
  const replay = { step: "together", case: 1, schedule: failure!.schedule };
  assertEquals(grade(COUNTER_LAB, counter(...RACY), replay).steps[0].failure, failure);
  assertThrows(() => grade(COUNTER_LAB, counter(...RACY), { ...replay, step: "alone" }), LabError, "another case");
  assertThrows(() => grade(COUNTER_LAB, counter(...RACY), { step: "alone", case: 2 }), OptionError, "no case 2");
  assertThrows(() => grade(COUNTER_LAB, counter(), { step: "alnoe" }), OptionError, "did you mean alone?");
});

Deno.test("a step whose prerequisite failed is skipped, and says why", () => {
  const marks = grade(COUNTER_LAB, counter());
  assertEquals(marks.steps.map(({ status, waitsFor }) => [status, waitsFor]), [["failed", undefined], ["skipped", [
    "alone",
  ]]]);
  assertStringIncludes(formatMarks(marks), "(needs alone first)");
});

Deno.test("each kind of mistake is named with its line", () => {
  const mistakes: [code: string, says: string][] = [
    ["this.lock.acquire();", "a yield* is missing"],
    ["yield this.lock.acquire();", "a yield* is missing"],
    ["return this.lock.acquire();", "a yield* is missing"],
    ["if (!this.lock?.acquire()) this.count++;", "a yield* is missing"],
    ["try { this.lock.acquire(); } catch {} finally { this.count = 1; }", "a yield* is missing"],
    ["const held = this.lock.acquire();", "never ran"],
    ["[this.lock].forEach((lock) => lock.acquire());", "never ran"],
    ["while (true);", "endless"],
    ["for (;;) try { for (;;) {} } catch {}", "endless"],
    ["const again = (): number => again() + 1; again();", "call stack"],
    ["this.nothing.here = 1;", "TypeError"],
    ["throw new SystemError('ENOSPC');", "ENOSPC"],
    ["const = 1;", "syntax error"],
    ["let a; let a;", "already been declared"],
    ["const later = async () => {};", "no async"],
    ["const inner = () => yield* this.lock.acquire();", "syntax error"],
    ["Math.random();", "Math.random is not available"],
    ["new Date();", "Date is not available"],
    ["Deno.exit(0);", "Deno is not available"],
    ["count = 1;", "count is not defined"],
  ];
  for (const [code, says] of mistakes) {
    const failure = failureOf("", "// a comment", code);
    assertStringIncludes(failure.got, says, code);
    assertEquals(failure.at?.[0], { file: "counter.ts", line: 7, text: code });
  }
});

Deno.test("code that cannot be loaded gets no case and none of the step's hints", () => {
  const { failure, hints } = grade(COUNTER_LAB, counter("const = 1;"), { step: "together" }).steps[0];
  assertEquals([Object.keys(failure!), hints], [["isUnbuilt", "got", "at"], undefined]);
});

Deno.test("a line is blamed only if the error came from it", () => {
  const { at, details } = failureOf("throw null;");
  assertEquals([at, details], [undefined, ["your last line to run was counter.ts:5  throw null;"]]);
  assertEquals(failureOf("const held = this.lock.acquire();", "held.a.b;").at!.map(({ line }) => line), [5, 6]);
  assertStringIncludes(failureOf("throw new Error('ENOENT');").hint!, "SystemError");
});

Deno.test("console.log fills in %s", () => {
  const files = counter("console.log('%s is %d%', 'it', 1, [2]);");
  assertEquals(grade(COUNTER_LAB, files).steps[0].log, ["it is 1% [2]"]);
});

Deno.test("a thrown value that is huge, or fights back, is only a failure", () => {
  assertEquals(failureOf("throw new Error('x'.repeat(1e6));").got.length, 4000);
  assertEquals(failureOf("throw { get x() { for (;;); } };").got, "it threw a value that cannot be shown");
});

Deno.test("an endless loop ends at the same statement each time, and a flood keeps only its end", () => {
  const files = counter("for (let n = 0;; n++) console.log('round', n, { n: [n] }, '\\x1b[2J');");
  const marks = grade(COUNTER_LAB, files), { log } = marks.steps[0];
  assertEquals(grade(COUNTER_LAB, files), marks);
  assert(log!.length <= 42);
  assertStringIncludes(formatMarks(marks), "round 99990 { n: [99990] } \\x1b[2J\n");
});

Deno.test("a check can use the lab's own texts and programs, and a case has the lab's limit of ticks", () => {
  const steps = [{ name: "a", title: "", points: 1 }, { name: "b", title: "", points: 2, cases: [{ run: ["/hi"] }] }];
  const lab = readLab({
    "lab.json": JSON.stringify({ name: "x", title: "", given: { "/hi": ["hi.c"] }, maxTicks: 10, steps }),
    "hi.c": '#include <nachos.h>\nint main(void) { Write("hi", 2, 1); }',
    "hi.txt": "hi",
    "checks.ts": `import { Disk } from "nachos/lab";
      export default { a: (kit) => kit.case("greets", () => {
        const { stdout } = kit.run(Disk.format(), ["p"], { programs: { p: kit.program("hi.c") } });
        kit.equal("run it", stdout, kit.text("hi.txt"));
      }) };`,
  });
  const outcomes = grade(lab, {}).steps.map(({ failure }) => failure?.got);
  assertEquals(outcomes, [undefined, "it is still running at the limit of ticks"]);
});

Deno.test("a submission may be saved as UTF-16, with CRLF", () => {
  const text = `\uFEFF${counter("this.count++;")["counter.ts"].replaceAll("\n", "\r\n")}`;
  const bytes = new Uint8Array(Uint16Array.from(text, (letter) => letter.charCodeAt(0)).buffer);
  assertEquals(grade(COUNTER_LAB, { "counter.ts": bytes }).points, 100);
});

Deno.test("a lab's own faults are errors, and cost the student nothing", () => {
  const lab = (step: object, files = {}) => () =>
    grade(
      readLab({
        ...files,
        "lab.json": JSON.stringify({ name: "x", title: "", steps: [{ name: "a", title: "", points: 1, ...step }] }),
      }),
      {},
    );
  assertThrows(() => readLab({}), LabError, "needs a lab.json");
  assertThrows(() => readLab({ "lab.json": "{" }), LabError, "lab.json: ");
  assertThrows(lab({}), LabError, "has no cases");
  assertThrows(lab({ points: -1 }), LabError, "steps[0].points must be a whole number");
  assertThrows(lab({ needs: ["a"] }), LabError, "no earlier step");
  assertThrows(lab({ cases: [{ run: ["a"], stdot: "" }] }), LabError, "did you mean stdout?");
  assertThrows(lab({ cases: [{ run: ["a"], stdout: { matches: "(" } }] }), LabError, "stdout.matches is wrong");
  assertThrows(lab({ cases: [{ run: ["a"], files: { b: { from: "c" } } }] }), LabError, "not in the lab's folder");
  assertThrows(lab({}, { "checks.ts": "\nexport default {" }), LabError, "checks.ts:2: syntax error");
  assertThrows(lab({}, { "checks.ts": "export default { b() {} }" }), LabError, 'no step is named "b"');
  assertThrows(lab({}, { "checks.ts": "export default { a() {} }" }), LabError, "has no case");
});
