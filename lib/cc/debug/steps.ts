// Gives each printed instruction the moment in the source that a debugger should show for it.

import type { Note } from "../codegen/mips.ts";
import type { Printed } from "../codegen/printer.ts";
import type { Origin } from "../ir/history.ts";
import type { Row } from "./model.ts";
import type { FileTable } from "./tables.ts";

export interface NotedInstruction extends Printed {
  readonly end: number;
  /** Its own note, or the one that it borrows. A borrowed one says nothing of what is live. */
  readonly note: Note;
}

/** `entry` is the note for the function's first instructions. */
export function stepsOf(printed: readonly Printed[], size: number, entry: Note): NotedInstruction[] {
  let last = entry;
  return printed.map((each, index) => {
    const { instruction, jump, block } = each;
    // What fills a delay slot counts as part of the jump, unless it can be blamed.
    let note = jump && !instruction?.mayBeBlamed ? undefined : instruction?.note;
    // So does the entry's work that the scheduler has put off, as part of the code around it.
    if (note?.origin.at === entry.origin.at && last.origin.at !== entry.origin.at) {
      note = { ...note, origin: last.origin };
    }
    const borrowed = instruction && !jump && printed[index - 1]?.block !== block && index > 0
      ? [...block.code, block.exit].find(({ note }) => note)?.note ?? { ...last, isShared: true }
      : last;
    // A caller's frame is looked up at the call's delay slot, so there it must say what holds during the call.
    note ??= jump?.isCall && jump.note
      ? { ...jump.note, position: jump.note.position + 1, disturbed: 0 }
      : { ...borrowed, position: -1 };
    return { ...each, end: printed[index + 1]?.offset ?? size, note: last = note };
  });
}

/** The line table. `start` is the origin of the function's own first instructions. */
export function rowsOf(steps: readonly NotedInstruction[], start: Origin, files: FileTable): Row[] {
  const rows: Row[] = [];
  // The body starts where the last of the entry's work is done, though the scheduler may have mixed the two.
  const [{ block: first } = {}] = steps;
  const lastOfEntry = steps.findLastIndex(({ note, block, instruction, jump }) =>
    block === first && !jump && note.origin.at === start.at && instruction?.isStore && note.position >= 0
  );
  const body = steps.find(({ note, jump }, index) => index > lastOfEntry && !jump && note.origin.at !== start.at);
  let last: Origin | undefined;
  for (const step of steps) {
    const { origin } = step.note;
    if (origin === last && step !== body) continue;
    const row = { offset: step.offset, ...files.lineOf(origin.at), isStatement: origin.isStatement };
    const before = rows.at(-1);
    const isSame = before?.file === row.file && before.line === row.line && origin.instance === last!.instance &&
      (before.isStatement || !row.isStatement);
    if (step === body) rows.push({ ...row, isStatement: true, endsPrologue: true });
    else if (!isSame) rows.push(row);
    last = origin;
  }
  return rows;
}
