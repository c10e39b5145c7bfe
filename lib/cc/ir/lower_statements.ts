import type { Case, Expression, Statement, StatementOf } from "../syntax/tree.ts";
import { Block, type Value } from "./ir.ts";
import { lowerCondition, lowerValue } from "./lower_expressions.ts";
import { initialize } from "./lower_initializers.ts";
import type { Lowering } from "./lowering.ts";

export function lowerStatements(l: Lowering, statements: readonly Statement[]): void {
  l.depth++;
  for (const statement of statements) lowerStatement(l, statement);
  l.depth--;
}

function lowerStatement(l: Lowering, statement: Statement): void {
  switch (statement.kind) {
    case "expression":
      return void lowerValue(l, statement.expression);
    case "initialize":
      return void initialize(l, statement.variable, statement.initializer);
    case "label":
      return l.place(l.activation.blockFor(statement.label));
    case "goto":
      return l.jump(l.activation.blockFor(statement.label));
    case "return":
      return l.activation.leave(statement.value && lowerValue(l, statement.value));
    case "if":
      return lowerIf(l, statement);
    case "loop":
      return lowerLoop(l, statement);
    case "switch": {
      const cases = statement.cases.toSorted((a, b) => a.value - b.value);
      return dispatch(l, lowerValue(l, statement.value), cases, l.activation.blockFor(statement.otherwise));
    }
  }
}

function lowerIf(l: Lowering, { arms, otherwise }: StatementOf<"if">): void {
  const done = new Block();
  for (const { test, body } of arms) {
    const yes = new Block();
    const no = new Block();
    lowerCondition(l, test, yes, no);
    l.place(yes);
    lowerStatements(l, body);
    l.jump(done);
    l.place(no);
  }
  lowerStatements(l, otherwise);
  l.place(done);
}

/** The test goes at the bottom, so that a turn takes one branch. The way in is a jump to it, or a copy if it is small. */
function lowerLoop(l: Lowering, { test, testsFirst, body }: StatementOf<"loop">): void {
  const top = new Block();
  const bottom = new Block();
  const done = new Block();
  if (testsFirst && isSmall(test)) lowerCondition(l, test, top, done);
  else if (testsFirst) l.jump(bottom);
  l.place(top);
  lowerStatements(l, body);
  l.place(bottom);
  lowerCondition(l, test, top, done);
  l.place(done);
}

function isSmall(test: Expression): boolean {
  const isLeaf = (leaf: Expression) =>
    leaf.kind === "constant" || (leaf.kind === "variable" && leaf.variable.kind === "local");
  return test.kind === "binary" ? isLeaf(test.left) && isLeaf(test.right) : isLeaf(test);
}

const MIN_TABLE_CASES = 6;
const MAX_ENTRIES_FOR_A_CASE = 3;
const MAX_CASES_IN_A_ROW = 8;

/** Dense cases get a table, few are tried in turn, and many sparse ones are halved. They are sorted. */
function dispatch(l: Lowering, value: Value, cases: readonly Case[], otherwise: Block): void {
  const span = cases.length && cases.at(-1)!.value - cases[0].value + 1;
  const proceedIf = (condition: Value, unless: Block) => {
    const next = new Block();
    l.branch(condition, next, unless);
    l.place(next);
  };
  if (cases.length >= MIN_TABLE_CASES && span <= MAX_ENTRIES_FOR_A_CASE * cases.length) {
    const targets = new Array<Block>(span).fill(otherwise);
    for (const { value, label } of cases) targets[value - cases[0].value] = l.activation.blockFor(label);
    const index = l.immediate("sub", value, cases[0].value);
    proceedIf(l.immediate("ltu", index, span), otherwise);
    l.table(index, targets);
  } else if (cases.length <= MAX_CASES_IN_A_ROW) {
    for (const each of cases) proceedIf(l.immediate("ne", value, each.value), l.activation.blockFor(each.label));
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
