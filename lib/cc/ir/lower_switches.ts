// Finding the case of a switch.

import type { Case, StatementOf } from "../syntax/tree.ts";
import { Block, type Value } from "./ir.ts";
import { lowerValue } from "./lower_expressions.ts";
import type { Lowering } from "./lowering.ts";
import { Pair } from "./pairs.ts";

/** Where to go for one value of a word. */
interface Target {
  readonly value: number;
  readonly block: Block;
}

/** A switch on a `long long` is one on its high word, and then one on its low word. */
export function lowerSwitch(l: Lowering, statement: StatementOf<"switch">): void {
  const value = lowerValue(l, statement.value);
  const otherwise = l.activation.blockFor(statement.otherwise);
  const sorted = (targets: readonly Target[]) => targets.toSorted((a, b) => a.value - b.value);
  const wordOf = (number: bigint) => Number(BigInt.asIntN(32, number));
  const targetsOf = (cases: readonly Case[]) =>
    sorted(cases.map(({ value, label }) => ({ value: wordOf(value), block: l.activation.blockFor(label) })));
  if (!(value instanceof Pair)) return dispatch(l, value, targetsOf(statement.cases), otherwise);
  const byHighWord = Map.groupBy(statement.cases, ({ value }) => wordOf(value >> 32n));
  const groups = Array.from(byHighWord, ([value, cases]) => ({ value, cases, block: new Block() }));
  dispatch(l, value.high, sorted(groups), otherwise);
  for (const { block, cases } of groups) {
    l.place(block);
    dispatch(l, value.low, targetsOf(cases), otherwise);
  }
}

const MIN_TABLE_CASES = 6;
const MAX_ENTRIES_FOR_A_CASE = 3;
const MAX_CASES_IN_A_ROW = 8;

/** Dense cases get a table, few are tried in turn, and many sparse ones are halved. They are sorted. */
function dispatch(l: Lowering, value: Value, cases: readonly Target[], otherwise: Block): void {
  const span = cases.length && cases.at(-1)!.value - cases[0].value + 1;
  const proceedIf = (condition: Value, unless: Block) => {
    const next = new Block();
    l.branch(condition, next, unless);
    l.place(next);
  };
  if (cases.length >= MIN_TABLE_CASES && span <= MAX_ENTRIES_FOR_A_CASE * cases.length) {
    const targets = new Array<Block>(span).fill(otherwise);
    for (const { value, block } of cases) targets[value - cases[0].value] = block;
    const index = l.immediate("sub", value, cases[0].value);
    proceedIf(l.immediate("ltu", index, span), otherwise);
    l.table(index, targets);
  } else if (cases.length <= MAX_CASES_IN_A_ROW) {
    for (const each of cases) proceedIf(l.immediate("ne", value, each.value), each.block);
    l.jump(otherwise);
  } else {
    const middle = cases.length >> 1;
    const upper = new Block();
    proceedIf(l.immediate("lt", value, cases[middle].value), upper);
    dispatch(l, value, cases.slice(0, middle), otherwise);
    l.place(upper);
    dispatch(l, value, cases.slice(middle), otherwise);
  }
}
