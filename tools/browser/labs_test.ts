import { assertEquals } from "@std/assert";
import { BUILT_IN_LABS } from "../../lib/lab/catalog.ts";
import type { Marks } from "../../lib/lab/marks.ts";
import { decodeText } from "../../lib/support/text.ts";
import { unzipSync } from "../packages/browser.ts";
import { edited, labFromFolder, solutionOf, wrongSolutionsOf } from "../testing/labs.ts";
import type { Sandbox } from "../testing/sandbox.ts";
import { pageTest, shows, type Visit } from "./visit.ts";

const ENDLESS_STATEMENT = '/^(a+)+$/.test("a".repeat(99) + "b");';

async function load(
  visit: Visit,
  box: Sandbox,
  lab: string,
  files: Record<string, string | Uint8Array>,
): Promise<void> {
  const folder = `work-${box.list().length}`;
  for (const [path, text] of Object.entries({ ...files, "nachos-lab.json": JSON.stringify({ lab }) })) {
    box.write(`${folder}/${path}`, text);
  }
  await visit.press(/^Open\. /);
  const [chooser] = await Promise.all([visit.page.waitForEvent("filechooser"), visit.press("Load a folder")]);
  await chooser.setFiles(box.path(folder));
  await shows(visit.page.locator(".project"), folder);
}

/** The work is downloaded, and the command line grades that. */
async function assertSameMarks(visit: Visit, box: Sandbox): Promise<void> {
  const archive = Object.entries(unzipSync(await visit.download("Download")));
  for (const [path, bytes] of archive) box.write(`downloaded/${path}`, bytes);
  await visit.press("Check");
  const { stdout } = await box.run(["lab", "check", "--json", `downloaded/${archive[0][0].split("/")[0]}`]);
  const { points, maxPoints, steps }: Marks = JSON.parse(stdout);
  await shows(visit.view, `${points} of ${maxPoints} points`);
  const shown = await visit.page.locator(".step").evaluateAll((steps) =>
    steps.map((step) => [".code", ".number"].map((part) => step.querySelector(part)!.textContent))
  );
  assertEquals(shown, steps.map(({ name, points, maxPoints }) => [name, `${points}/${maxPoints}`]));
  const failure = steps.find(({ failure }) => failure)?.failure;
  if (failure !== undefined) await shows(visit.view, failure.got.split("\n")[0]);
}

for (const name of Object.keys(BUILT_IN_LABS)) {
  pageTest(`the ${name} lab gives a nearly right solution the command line's marks`, async (visit, box) => {
    const lab = labFromFolder(name), wrong = (await wrongSolutionsOf(lab)).at(-1)!;
    await load(visit, box, name, edited(solutionOf(lab), wrong.edits));
    await assertSameMarks(visit, box);
  });
}

pageTest("a lab starts as nachos lab new does, and its download can be dropped back", async (visit, box) => {
  await visit.open("threads", "Start a lab");
  await shows(visit.view, "Semaphore");
  await box.ok("lab", "new", "threads", "fresh");
  const archive = await visit.download("Download");
  assertEquals(
    Object.fromEntries(
      Object.entries(unzipSync(archive)).map(([path, bytes]) => [path.split("/")[1], decodeText(bytes)]),
    ),
    Object.fromEntries(box.list("fresh").map((name) => [name, box.readText(`fresh/${name}`)])),
  );
  await assertSameMarks(visit, box);

  await visit.write("export class {");
  await shows(visit.editor, "error");
  await visit.drop({ "mine.zip": archive });
  await shows(visit.page.locator(".project"), "mine");
  await shows(visit.editor, "not written yet");
  await visit.open("threads lab", "Your work");
  await shows(visit.editor, "export class {");

  const devTools = await visit.page.context().newCDPSession(visit.page);
  const data = { items: [], files: [box.path("fresh")], dragOperationsMask: 1 };
  box.write("fresh/condition.ts", "// from the folder");
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await devTools.send("Input.dispatchDragEvent", { type, x: 200, y: 300, data });
  }
  await shows(visit.editor, "from the folder");
});

pageTest("the machine boots on a student's code, which Stop can always end", async (visit, box) => {
  const solution = solutionOf(labFromFolder("threads"));
  await load(visit, box, "threads", { ...solution, "lock.ts": `${solution["lock.ts"]}\nconsole.log("my locks");` });
  await visit.press("Boot on my code");
  await shows(visit.console, /my locks[^]*>>/);
  await shows(visit.view, "for the keyboard");

  await load(visit, box, "threads", { ...solution, "lock.ts": `${solution["lock.ts"]}\n${ENDLESS_STATEMENT}` });
  await visit.press("Check");
  await visit.press("Stop the check");
  await shows(visit.view, "Stopped");
  await visit.press("Boot on my code");
  await shows(visit.console, /--lab \.\s*$/);
  await visit.press("Stop");
  await shows(visit.state, /Stopped|The power is cut/);
});

pageTest("a step that hangs fails as on the command line, and the check goes on", async (visit, box) => {
  const solution = solutionOf(labFromFolder("threads"));
  await load(visit, box, "threads", { ...solution, "lock.ts": `${solution["lock.ts"]}\n${ENDLESS_STATEMENT}` });
  await visit.page.clock.install();
  await visit.press("Check");
  const graded = visit.page.locator(".step:is(.failed, .skipped)");
  for (let count; (count = await graded.count()) < await visit.page.locator(".step").count();) {
    await visit.page.clock.fastForward("02:00");
    await graded.nth(count).waitFor();
  }
  await shows(visit.view, /^0 of 100 points[^]*the step was stopped after 120 seconds/);
});

pageTest("a student's file system gets a disk of its own", async (visit, box) => {
  await visit.type("echo ours > note && cat note");
  await shows(visit.console, /\nours/);
  await load(visit, box, "filesys", solutionOf(labFromFolder("filesys")));
  await visit.press("Boot on my code");
  await shows(visit.state, "on your code");
  await visit.type("echo mine >> note && cat note");
  await shows(visit.console, /\nmine/);
  await visit.reload();
  await visit.type("cat note");
  await shows(visit.console, /\nours/);
  await visit.press("Boot on my code");
  await shows(visit.state, "on your code");
  await visit.type("cat note");
  await shows(visit.console, /\nmine/);
  await visit.show("Files");
  await visit.press("Delete the disk");
  await visit.press("Delete");
  await shows(visit.page.getByLabel("Disk", { exact: true }), /^My disk$/);
});
