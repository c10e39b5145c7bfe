// The whole proof of the built-in labs' graders. A seed is one lab: its starter, its solution, the kernel's own part
// where that fits, and each wrong solution.
import { BUILT_IN_LABS } from "../../lib/lab/catalog.ts";
import {
  kernelPartOf,
  labFromFolder,
  proveSolution,
  proveStarter,
  proveWrong,
  wrongSolutionsOf,
} from "../testing/labs.ts";
import type { SoakPart } from "./part.ts";

const LABS = Object.keys(BUILT_IN_LABS).map(labFromFolder);
const WRONG_SOLUTIONS = await Promise.all(LABS.map(wrongSolutionsOf));

export const labs: SoakPart = {
  name: "labs",
  defaultCount: WRONG_SOLUTIONS.flat().length + 2 * LABS.length + LABS.filter(kernelPartOf).length,
  run(seed) {
    const lab = LABS[seed % LABS.length], wrongs = WRONG_SOLUTIONS[seed % LABS.length];
    proveStarter(lab);
    proveSolution(lab);
    const kernelPart = kernelPartOf(lab);
    if (kernelPart) proveSolution(lab, kernelPart);
    for (const wrong of wrongs) proveWrong(lab, wrong);
    return wrongs.length + (kernelPart ? 3 : 2);
  },
};
