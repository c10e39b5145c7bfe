// The warnings of -Wall and -Wextra: passes over the finished tree of a file that has no error.
//
// They change nothing, and do not run unless one of their warnings is asked for. A false alarm teaches people to ignore
// warnings, so each pass stays silent where it is unsure.

import type { Warn } from "../source/diagnostics.ts";
import type { SourceOffset } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import { LEVELS, type WarningName } from "../source/warning_names.ts";
import type { Global } from "../syntax/tree.ts";
import { checkBounds } from "./bounds.ts";
import { findFinalCalls, Flow } from "./flow.ts";
import { FlowGraph } from "./flow_graph.ts";
import { checkFormats } from "./formats.ts";
import { checkIndentation } from "./indentation.ts";
import { checkOperators } from "./operators.ts";
import { checkOrdering } from "./ordering.ts";
import { Spelling } from "./spelling.ts";
import { checkSwitches } from "./switches.ts";
import { checkUnusedGlobal, checkUnusedLabels, checkUnusedLocals, checkUnusedValues } from "./unused.ts";
import { outline, type Subject } from "./walk.ts";

/** The passes recurse, so a function with a deeper tree is left unchecked. */
const MAX_DEPTH = 400;

const TREE_CHECKS = [
  checkUnusedLocals,
  checkUnusedLabels,
  checkUnusedValues,
  checkOperators,
  checkOrdering,
  checkFormats,
  checkSwitches,
  checkIndentation,
];

export function checkFile(globals: readonly Global[], tokens: readonly Token[], report: Warn): void {
  if (!report.wants || ![...LEVELS.all, ...LEVELS.extra].some(report.wants)) return;
  const found: { reason: string; at: SourceOffset; name?: WarningName }[] = [];
  const warn: Warn = (reason, at, name) => void found.push({ reason, at, name });
  const spelling = new Spelling(tokens);
  const subjects = globals.flatMap((global): Subject[] => {
    const { definition } = global;
    return definition ? [{ ...outline(definition.body), global, definition, spelling, warn }] : [];
  }).filter(({ depth }) => depth <= MAX_DEPTH);
  const graphs = new Map(subjects.map(({ global, definition }) => [global, new FlowGraph(definition.body)]));
  const isFinal = findFinalCalls(graphs);

  for (const global of globals) checkUnusedGlobal(global, tokens.at(-1)!.file, warn);
  for (const subject of subjects) {
    for (const check of TREE_CHECKS) check(subject);
    const flow = new Flow(subject, graphs.get(subject.global)!, isFinal);
    checkBounds(subject, flow.reachedNodes());
    flow.checkReturn();
    flow.checkRecursion();
    flow.checkFallingThrough();
    flow.checkReads();
  }

  // In the order of the source, and once each, though a macro may repeat its argument.
  const order = ({ at }: { at: SourceOffset }) => spelling.indexOf(at as Token);
  const distinct = new Map(found.map((each) => [`${each.at.file.name}:${each.at.offset}:${each.reason}`, each]));
  for (const { reason, at, name } of [...distinct.values()].sort((a, b) => order(a) - order(b))) {
    report(reason, at, name);
  }
}
