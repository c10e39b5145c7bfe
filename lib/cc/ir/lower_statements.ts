import type { Expression, Statement, StatementOf } from "../syntax/tree.ts";
import { Block } from "./ir.ts";
import { lowerCondition, lowerValue } from "./lower_expressions.ts";
import { initialize } from "./lower_initializers.ts";
import { lowerSwitch } from "./lower_switches.ts";
import type { Lowering } from "./lowering.ts";

export function lowerStatements(l: Lowering, statements: readonly Statement[]): void {
  l.depth++;
  for (const statement of statements) lowerStatement(l, statement);
  l.depth--;
}

function lowerStatement(l: Lowering, statement: Statement): void {
  if ("at" in statement) l.moveTo(statement.at);
  const needsNoCode = statement.kind === "goto" || (statement.kind === "return" && !statement.value);
  if (needsNoCode && !l.graph.isOptimized) l.emit("nop", []);
  switch (statement.kind) {
    case "expression":
      l.moveTo(statement.expression.at);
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
    case "switch":
      l.moveTo(statement.value.at);
      return lowerSwitch(l, statement);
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
  if (testsFirst) l.moveTo(test.at);
  if (testsFirst && l.graph.isOptimized && isSmall(test)) lowerCondition(l, test, top, done);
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
