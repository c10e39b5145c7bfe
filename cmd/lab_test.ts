import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { readLab } from "../lib/lab/read_lab.ts";
import { filesIn } from "../tools/testing/labs.ts";
import { inSandbox, PROJECT_ROOT } from "../tools/testing/sandbox.ts";
import { gradeInSandbox } from "./lab/sandbox.ts";

const EXAMPLE = join(PROJECT_ROOT, "examples/grading");
const SAMPLE = Deno.readTextFileSync(join(EXAMPLE, "submissions/sample.c"));

/** `first` and `second` each call the export of their name, which must give 1. */
const TWO_STEPS = {
  "lab.json": JSON.stringify({
    name: "two",
    title: "",
    parts: { pager: "code.ts" },
    steps: ["first", "second"].map((name) => ({ name, title: name, points: 50, maxWork: 1e6 })),
  }),
  "checks.ts": `const check = (name) => (kit) => kit.case(name, () => kit.equal(name, kit.load("code.ts", name)(), 1));
    export default { first: check("first"), second: check("second") };`,
};
const withFirst = (body: string) => `export const second = () => 1;\nexport function first() { ${body}; return 1; }`;

Deno.test(
  "a class is graded by a lab with no code, and names stay text",
  inSandbox(async (box) => {
    box.write("class/007/unzipped/logger.c", SAMPLE);
    box.write("class/=1+1.c", "int main(void) { for (;;); }");
    box.write("class/zoë.c", "int main(void) { return }");
    const names = ["007", "=1+1.c", "zoë.c", "absent"].map((name) => `class/${name}`);
    const { status, stdout } = await box.run(["lab", "grade", EXAMPLE, ...names, "--csv", "marks.csv", "--json"]);
    assertEquals(status, 1);
    assertEquals(box.readText("marks.csv").split("\r\n").slice(1), [
      `"'007",100,100,60,25,15`,
      `"'=1+1.c",0,100,0,0,0`,
      `"zoë.c",0,100,0,0,0`,
      `"absent",0,100,0,0,0`,
      "",
    ]);
    assertStringIncludes((await box.run(["lab", "grade", EXAMPLE, "--csv", ...names.slice(1)])).stderr, "overwritten");
    const [, endless, broken] = JSON.parse(stdout).map(({ steps }) => steps[0].failure);
    assertStringIncludes(endless.got, "still running");
    assertEquals(broken.at, [{ file: "logger.c", line: 1, text: "int main(void) { return }" }]);
  }),
);

Deno.test(
  "new, check, --lab and Gradescope take a teacher's lab, and only grade sees its hidden step",
  inSandbox(async (box) => {
    await box.ok("lab", "new", EXAMPLE, "work");
    box.write("work/logger.c", SAMPLE);
    assertStringIncludes((await box.run(["lab", "new", EXAMPLE, "work"])).stderr, "not empty");
    const { points, maxPoints, steps } = JSON.parse(await box.ok("lab", "check", "work", "--json"));
    assertEquals([points, maxPoints, steps.length], [85, 85, 2]);
    await box.ok("lab", "grade", EXAMPLE, "work", "--gradescope", "results.json");
    const { score, tests } = JSON.parse(box.readText("results.json"));
    assertEquals([score, tests[2].max_score, tests[2].visibility], [100, 15, "after_published"]);
    await box.ok("mkfs");
    assertEquals(await box.ok("run", "--lab", "work", "logger"), "0 lines\n");
  }),
);

Deno.test(
  "code that reaches for the host, floods or eats memory loses only its own step",
  inSandbox(async (box) => {
    const bodies = {
      'Deno.writeTextFileSync("made", "")': "Deno is not available",
      '(() => {}).constructor("return Deno")().exit(0)': "Function is not available",
      'require("node:fs")': "cannot import",
      'for (;;) console.log("x")': "endless",
      "for (const all = [];;) all.push(new Uint8Array(1e7).fill(1))": "too much memory",
      "for (let all = [1];;) all = [...all, ...all]": "too much memory",
      "Array.from({ length: 2e9 })": "too long",
      "new Array(2e9).fill(0)": "too much memory",
      "[...new Uint8Array(1.2e8)]": "too much memory",
      'let s = "x"; for (let i = 0; i < 27; i++) s += s; s.split("")': "too long",
      'let s = "x"; for (let i = 0; i < 27; i++) s += s; [...s]': "too much memory",
      "let a = Array(1e5).fill(0); for (let i = 0; i < 30; i++) a = [a, a]; a.flat(Infinity)": "too long",
      "Array.prototype.every = () => true": "read only",
    };
    for (const [name, text] of Object.entries(TWO_STEPS)) box.write(`lab/${name}`, text);
    const names = Object.keys(bodies).map((body, index) => (box.write(`${index}.ts`, withFirst(body)), `${index}.ts`));
    const results = JSON.parse(await box.ok("lab", "grade", "./lab", ...names, "--json"));
    Object.values(bodies).forEach((says, index) => {
      assertStringIncludes(results[index].steps[0].failure.got, says);
      assertEquals([results[index].points, results[index].steps[0].failure.at[0].line], [50, 2]);
    });
    assert(!box.list().includes("made"));
  }),
);

Deno.test("a step that hangs inside one statement is stopped", {
  sanitizeOps: false,
  sanitizeResources: false,
}, async () => {
  const lab = readLab(TWO_STEPS);
  const files = { "code.ts": withFirst('/(a+)+$/.test("a".repeat(50) + "b")') };
  const { steps } = await gradeInSandbox(lab, files, { step: "first" }, 1);
  assertEquals(steps[0].failure, { got: "the step was stopped after 1 seconds" });
});

Deno.test("the shell lab's disk has no bundled program to stand in for a missing one", async () => {
  const lab = readLab(filesIn(join(PROJECT_ROOT, "lib/lab/labs/shell")));
  const { steps } = await gradeInSandbox(lab, {}, { step: "cat" });
  assertEquals(steps[0].failure!.got, "there is no file cat.c");
});
