// Joins the blocks of a listing into one function.
//
// WebAssembly can branch only to the end of an enclosing block or the start of an enclosing loop. So the blocks nest,
// the first innermost, and each one's code follows its end. A jump backwards goes round the loop and through the table.
// The blocks of a `Loop` have the same arrangement again, behind one way in.
import { Exit } from "./arena.ts";
import { Block } from "./block.ts";
import type { Listing } from "./listing.ts";
import { BUDGET, exitCode, PC } from "./locals.ts";
import { type Loop, loopsIn, UNREADY } from "./loop.ts";
import * as wasm from "./wasm.ts";
import { type Code, constant, type Label } from "./wasm.ts";

const DISPATCH = "dispatch", AGAIN = "again", NO_ENTRY = "no entry";
const pc = wasm.get(PC);
const leave = (exit: Exit): Code => exitCode(exit, pc, wasm.add(pc, constant(4)), 0);

export function functionOf(listing: Listing, tlb: number): Code {
  const entries = [...listing.entries].sort((a, b) => a - b), loops = loopsIn(listing);
  const loopAt = new Map(entries.map((entry) => [entry, loops.find((loop) => loop.has(entry))]));
  const wayInto = (entry: number): Label => loopAt.get(entry) ? `loop ${loopAt.get(entry)!.start}` : entry;

  function jump(start: number, target: number | undefined): Code {
    if (target === undefined || !listing.entries.has(target)) return wasm.branch(DISPATCH);
    if (loopAt.get(start)?.has(target)) return wasm.branch(target > start ? target : AGAIN);
    return wasm.branch(target > start ? wayInto(target) : DISPATCH);
  }

  /** In a fine listing, the short blocks spend a budget that is too small for the long one. */
  function blockAt(entry: number): Code {
    const setting = { listing, tlb, loop: loopAt.get(entry), jump };
    const { code } = new Block(setting, entry, listing.blockLength(entry, listing.entries));
    if (!listing.hints.isFine || !listing.leaders.has(entry)) return code;
    const length = listing.blockLength(entry, listing.leaders);
    const fits = wasm.greaterOrEqual(wasm.get(BUDGET), constant(length));
    return [wasm.beginIf(fits), new Block(setting, entry, length).code, wasm.END, code];
  }

  function codeOf(loop: Loop): Code {
    const own = entries.filter((entry) => loop.has(entry));
    const choice = [
      loop.heads.map((head) => wasm.branchIf(wasm.equal(pc, constant(head)), head)),
      byTable(own, own[0]),
    ];
    return [loop.wayIn(tlb), wasm.beginLoop(AGAIN), nested(own, choice, blockAt), wasm.END];
  }

  const parts = new Map(entries.map((entry) => [wayInto(entry), loopAt.get(entry) ?? entry]));
  return [
    wasm.beginBlock(NO_ENTRY),
    wasm.beginBlock(UNREADY),
    wasm.beginLoop(DISPATCH),
    nested([...parts.keys()], byTable(entries, NO_ENTRY, wayInto), (label) => {
      const part = parts.get(label)!;
      return typeof part === "number" ? blockAt(part) : codeOf(part);
    }),
    wasm.END,
    wasm.END,
    leave(Exit.Unready),
    wasm.END,
    leave(Exit.Left),
  ];
}

/** Branches on `PC`. The entries are in order. */
function byTable(entries: readonly number[], otherwise: Label, labelOf = (entry: number): Label => entry): Code {
  const [first] = entries, table = Array<Label>((entries.at(-1)! - first) / 4 + 1).fill(otherwise);
  for (const entry of entries) table[(entry - first) / 4] = labelOf(entry);
  // The rotation sends an unaligned address far past the table's end.
  return wasm.branchByIndex(wasm.rotateRight(wasm.subtract(pc, constant(first)), constant(2)), table, otherwise);
}

/** `choice` can branch to every label, and each label's code to those that follow it. */
function nested<Name extends Label>(labels: readonly Name[], choice: Code, codeAt: (label: Name) => Code): Code {
  return [labels.toReversed().map(wasm.beginBlock), choice, labels.map((label) => [wasm.END, codeAt(label)])];
}
