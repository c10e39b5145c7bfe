// Gives each printed instruction the moment in the source that a debugger should show for it.

import type { Note } from "../codegen/mips.ts";
import type { Printed } from "../codegen/printer.ts";

export interface Step extends Printed {
  readonly end: number;
  /** Its own note, or the one that it borrows. A borrowed one says nothing of what is live. */
  readonly note: Note;
}

/** `entry` is the note for the function's first instructions. */
export function stepsOf(printed: readonly Printed[], size: number, entry: Note): Step[] {
  let last = entry;
  return printed.map((each, index) => {
    const { instruction, jump, block } = each;
    // What fills a delay slot counts as part of the jump, unless it can fault.
    let note = jump && !instruction?.mayFault ? undefined : instruction?.note;
    // So does the entry's work that the scheduler has put off, as part of the code around it.
    if (note?.origin.at === entry.origin.at && last.origin.at !== entry.origin.at) {
      note = { ...note, origin: last.origin };
    }
    const borrowed = !jump && printed[index - 1]?.block !== block && index > 0
      ? [...block.code, block.exit].find(({ note }) => note)?.note ?? { ...last, isShared: true }
      : last;
    // A caller's frame is looked up at the call's delay slot, so there it must say what holds during the call.
    note ??= jump?.isCall && jump.note
      ? { ...jump.note, position: jump.note.position + 1 }
      : { ...borrowed, position: -1 };
    return { ...each, end: printed[index + 1]?.offset ?? size, note: last = note };
  });
}
