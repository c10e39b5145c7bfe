// What attributes tell the linker about a global, besides its contents.

import type { Global } from "../syntax/tree.ts";
import { WORD } from "../syntax/types.ts";
import type { Listing } from "./listing.ts";

/** Whether it has to be compiled though nothing in the file names it. */
export function isRoot({ exported, isKept, constructorPriority, destructorPriority }: Global): boolean {
  return exported || isKept === true || (constructorPriority ?? destructorPriority) !== undefined;
}

/** This comes after all the code. A use that followed an alias would be bound to its target, even if the alias is weak. */
export function printLinkage(out: Listing, global: Global): void {
  const { label, weak, exported, aliasOf, state } = global;
  if (aliasOf) {
    if (exported) out.line(weak ? ".weak" : ".globl", label);
    out.line(".set", `${label}, ${aliasOf.label}`);
  } else if (weak && state !== "defined" && state !== "tentative") {
    out.line(".weak", label);
  }
  for (const [list, priority] of [["init", global.constructorPriority], ["fini", global.destructorPriority]]) {
    if (priority === undefined || !global.definition) continue;
    out.line(".section", `.${list}_array.${String(priority).padStart(5, "0")},"aw"`);
    out.line(".balign", String(WORD));
    out.line(".word", label);
  }
}
