import type { Checks } from "nachos/lab";
import fileChecks from "./file_checks.ts";
import powerChecks from "./power_checks.ts";
import raceChecks from "./race_checks.ts";
import spaceChecks from "./space_checks.ts";
import treeChecks from "./tree_checks.ts";

export default { ...fileChecks, ...spaceChecks, ...treeChecks, ...raceChecks, ...powerChecks } satisfies Checks;
