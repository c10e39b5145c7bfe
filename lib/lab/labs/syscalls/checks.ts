import type { Checks } from "nachos/lab";
import fileChecks from "./file_checks.ts";
import processChecks from "./process_checks.ts";

export default { ...fileChecks, ...processChecks } satisfies Checks;
