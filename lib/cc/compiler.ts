// The C compiler proper: the preprocessor's tokens in, MIPS assembly out.
//
//   parser/     reads the tokens into the typed tree of syntax/, with the rules of semantics/
//   warnings/   for -Wall, looks for mistakes in the finished tree
//   ir/         turns each function's tree into a graph of simple values
//   optimizer/  simplifies the graph
//   codegen/    chooses instructions and registers, fills delay slots, and prints
//   debug/      for -g, says what came of each line and variable. After linking, dwarf/ writes that out.
//
// Whatever the tokens, the result is assembly text or a CompileError.

import { allocateRegisters } from "./codegen/allocation.ts";
import { arrangeBranches } from "./codegen/branches.ts";
import { printObject } from "./codegen/data.ts";
import { buildFrame } from "./codegen/frame.ts";
import { isRoot, printLinkage } from "./codegen/linkage.ts";
import { Listing } from "./codegen/listing.ts";
import type { Routine } from "./codegen/mips.ts";
import { printRoutine } from "./codegen/printer.ts";
import { schedule } from "./codegen/scheduling.ts";
import { select } from "./codegen/selection.ts";
import { Describer } from "./debug/describe.ts";
import type { UnitInfo } from "./debug/model.ts";
import { History } from "./ir/history.ts";
import { lowerFunction } from "./ir/lower_calls.ts";
import { optimize } from "./optimizer/optimizer.ts";
import { parse } from "./parser/declarations.ts";
import type { Warn } from "./source/diagnostics.ts";
import type { Token } from "./source/token.ts";
import type { Global } from "./syntax/tree.ts";

export interface CodeOptions {
  /** True unless it is given. */
  readonly optimizes?: boolean;
  /** Whether to describe the code for debuggers. The code is the same. */
  readonly debugs?: boolean;
}

export interface Assembly {
  /** The text, in pieces that each end with a line. */
  readonly pieces: readonly string[];
  readonly debug?: UnitInfo;
}

/** In tokens. To describe a function doubles its memory, so a longer one gets only its name and its first line. */
const MAX_DESCRIBED_LENGTH = 500_000;

/** Compiles one file. The last token must be of kind "end". */
export function compileTokens(tokens: readonly Token[], warn: Warn, options: CodeOptions = {}): Assembly {
  const out = new Listing();
  const describer = options.debugs ? new Describer() : undefined;
  const objects: Global[] = [];
  for (const global of parse(tokens, warn)) if (isRoot(global)) out.needed.add(global);
  // The set grows as the code refers to what is static, and what nothing refers to is never compiled.
  for (const global of out.needed) {
    if (global.aliasOf) out.needed.add(global.aliasOf);
    else if (global.definition) compileFunction(out, global, options.optimizes ?? true, describer);
    else if (global.state === "defined" || global.state === "tentative") {
      printObject(out, global);
      objects.push(global);
    }
  }
  for (const global of out.needed) printLinkage(out, global);
  return { pieces: out.finish(), debug: describer?.finish(tokens.at(-1)!.file.name, objects) };
}

function compileFunction(out: Listing, global: Global, optimizes: boolean, describer?: Describer): void {
  const history = describer && global.definition!.length <= MAX_DESCRIBED_LENGTH ? new History() : undefined;
  const routine = selectFor(global, optimizes, history);
  const homes = allocateRegisters(routine, history !== undefined);
  buildFrame(routine);
  arrangeBranches(routine, optimizes);
  if (optimizes) schedule(routine);
  const { size, printed } = printRoutine(out, routine, history !== undefined);
  if (history && homes) describer!.addFunction({ history, routine, homes, size, printed });
  else describer?.addOutline(global, size);
}

/** A large function's graph takes much memory, so without a history it lives no longer than this. */
function selectFor(global: Global, optimizes: boolean, history?: History): Routine {
  const graph = lowerFunction(global, optimizes, history);
  const blocks = optimize(graph);
  if (history) history.blocks = blocks;
  return select(graph, blocks);
}
