import { declarations, TSCONFIG } from "./editor_types.ts";
import type { Files, Lab } from "./format.ts";
import { HANDOUT, MARKER, starterOf } from "./read_lab.ts";

/** A student's folder as it begins: the starter, the handout, and types for the editor. */
export function newWork(lab: Lab, whereItIs: string = lab.name): Files {
  const starter = starterOf(lab), hasTypeScript = Object.keys(starter).some((path) => path.endsWith(".ts"));
  return {
    ...Object.hasOwn(lab.files, HANDOUT) && { [HANDOUT]: lab.files[HANDOUT] },
    ...hasTypeScript && { "nachos.d.ts": declarations(), "tsconfig.json": TSCONFIG },
    ...starter,
    [MARKER]: `${JSON.stringify({ lab: whereItIs })}\n`,
  };
}
