// One function's tree as flat lists, which is how most checks want it.

import type { Warn } from "../source/diagnostics.ts";
import type { Expression, FunctionDefinition, Global, Initializer, Statement } from "../syntax/tree.ts";
import type { Spelling } from "./spelling.ts";

export type SyntaxNode = Expression | Statement;

/** What every check is given. */
export interface Subject extends Outline {
  readonly global: Global;
  readonly definition: FunctionDefinition;
  readonly spelling: Spelling;
  readonly warn: Warn;
}

export interface Outline {
  /** Each comes before its parts. */
  readonly expressions: readonly Expression[];
  readonly statements: readonly Statement[];
  readonly parents: ReadonlyMap<SyntaxNode, SyntaxNode>;
  readonly depth: number;
}

export function isExpression(node: SyntaxNode): node is Expression {
  return "type" in node;
}

/** It keeps its own stack, since `a + b + ...` is as deep as it is long. */
export function outline(roots: readonly SyntaxNode[]): Outline {
  const expressions: Expression[] = [];
  const statements: Statement[] = [];
  const parents = new Map<SyntaxNode, SyntaxNode>();
  let deepest = 0;
  const pending = roots.map((node) => ({ node, depth: 1 })).reverse();
  while (pending.length > 0) {
    const { node, depth } = pending.pop()!;
    deepest = Math.max(deepest, depth);
    if (isExpression(node)) expressions.push(node);
    else statements.push(node);
    for (const part of partsOf(node).toReversed()) {
      parents.set(part, node);
      pending.push({ node: part, depth: depth + 1 });
    }
  }
  return { expressions, statements, parents, depth: deepest };
}

/** In the order in which they are written. */
export function partsOf(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.kind) {
    case "constant":
    case "variable":
    case "variadic arguments":
    case "label":
    case "goto":
      return [];
    case "literal":
    case "initialize":
      return valuesOf(node.initializer);
    case "dereference":
    case "member":
    case "address":
    case "cast":
      return [node.operand];
    case "binary":
    case "logical":
      return [node.left, node.right];
    case "conditional":
      return [node.test, node.yes, node.no];
    case "sequence":
      return [...node.before, node.last];
    case "assign":
      return [node.target, node.value];
    case "update":
      return [node.target, node.operand];
    case "call":
      return [node.callee, ...node.args];
    case "stack":
      return node.args;
    case "expression":
      return [node.expression];
    case "return":
    case "switch":
      return node.value ? [node.value] : [];
    case "if":
      return [...node.arms.flatMap(({ test, body }) => [test, ...body]), ...node.otherwise];
    case "loop":
      return node.testsFirst ? [node.test, ...node.body] : [...node.body, node.test];
  }
}

function valuesOf(initializer: Initializer): Expression[] {
  return initializer.flatMap(({ value }) => value && value.kind !== "constant" ? [value] : []);
}
