// Joins the blocks of a listing into one function.
//
// WebAssembly can branch only to the end of an enclosing block or the start of an enclosing loop. So the blocks nest,
// the first innermost, and each one's code follows its end. A jump backwards goes round the loop and through the table.
// The blocks of a `Loop` have the same arrangement again, behind one way in.
import { Exit } from "./arena.ts";
import { Block } from "./block.ts";
import type { Listing } from "./listing.ts";
import { exitCode, PC } from "./locals.ts";
import { type Loop, loopsIn } from "./loop.ts";
import * as wasm from "./wasm.ts";
import { type Code, constant, type Label } from "./wasm.ts";

const DISPATCH = "dispatch", AGAIN = "again", NO_ENTRY = "no entry";
const pc = wasm.get(PC);

export function functionOf(listing: Listing, tlb: number): Code {
  const entries = [...listing.entries].sort((a, b) => a - b), loops = loopsIn(listing);
  const loopAt = new Map(entries.map((entry) => [entry, loops.find((loop) => loop.has(entry))]));
  const wayInto = (entry: number): Label => loopAt.get(entry) ? `loop ${loopAt.get(entry)!.start}` : entry;

  function jump(start: number, target: number | undefined): Code {
    if (target === undefined || !listing.entries.has(target)) return wasm.branch(DISPATCH);
    if (loopAt.get(start)?.has(target)) return wasm.branch(target > start ? target : AGAIN);
    return wasm.branch(target > start ? wayInto(target) : DISPATCH);
  }

  const blockAt = (entry: number): Code => new Block({ listing, tlb, loop: loopAt.get(entry), jump }, entry).code;

  function codeOf(loop: Loop): Code {
    const own = entries.filter((entry) => loop.has(entry)), likeliestFirst = [...new Set([...loop.heads, ...own])];
    const choice = likeliestFirst.map((entry) => wasm.branchIf(wasm.equal(pc, constant(entry)), entry));
    return [loop.lookUps(tlb), wasm.beginLoop(AGAIN), nested(own, choice, blockAt), wasm.END];
  }

  const table: Label[] = [];
  for (let address = entries[0]; address <= entries.at(-1)!; address += 4) {
    table.push(listing.entries.has(address) ? wayInto(address) : NO_ENTRY);
  }
  // The rotation sends an unaligned address far past the table's end.
  const index = wasm.rotateRight(wasm.subtract(pc, constant(entries[0])), constant(2));
  const parts = new Map(entries.map((entry) => [wayInto(entry), loopAt.get(entry) ?? entry]));
  return [
    wasm.beginBlock(NO_ENTRY),
    wasm.beginLoop(DISPATCH),
    nested([...parts.keys()], wasm.branchByIndex(index, table, NO_ENTRY), (label) => {
      const part = parts.get(label)!;
      return typeof part === "number" ? blockAt(part) : codeOf(part);
    }),
    wasm.END,
    wasm.END,
    exitCode(Exit.Left, pc, wasm.add(pc, constant(4)), 0),
  ];
}

/** `choice` can branch to every label, and each label's code to those that follow it. */
function nested<Name extends Label>(labels: readonly Name[], choice: Code, codeAt: (label: Name) => Code): Code {
  return [labels.toReversed().map(wasm.beginBlock), choice, labels.map((label) => [wasm.END, codeAt(label)])];
}
