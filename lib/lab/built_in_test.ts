// The quick part of the proof of the built-in labs. `deno task soak labs` has the rest.
import { assert, assertEquals } from "@std/assert";
import { edited, labFromFolder, proveWrong, solutionOf, wrongSolutionsOf } from "../../tools/testing/labs.ts";
import { BUILT_IN_LABS } from "./catalog.ts";
import { HANDOUT, textOf } from "./read_lab.ts";

for (const [name, load] of Object.entries(BUILT_IN_LABS)) {
  Deno.test(`${name}: the whole folder is embedded, and the handout has each step of the 100 points`, async () => {
    const lab = labFromFolder(name);
    assertEquals((await load()).default, lab.files);
    assertEquals([lab.name, lab.steps.reduce((sum, { points }) => sum + points, 0)], [name, 100]);
    assertEquals(lab.steps.filter((step) => !textOf(lab.files, HANDOUT)!.includes(step.name)), []);
    assertEquals(lab.steps.filter(({ hints }) => hints.length === 0), []);
  });

  Deno.test(`${name}: eight wrong solutions or more apply, and the first loses its own step`, async () => {
    const lab = labFromFolder(name), wrongs = await wrongSolutionsOf(lab);
    assert(wrongs.length >= 8);
    for (const { edits } of wrongs) edited(solutionOf(lab), edits);
    proveWrong(lab, wrongs[0]);
  });
}
