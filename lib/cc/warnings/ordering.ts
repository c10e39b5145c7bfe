// `i = i++`, `a[i] = i++` and `f(i, i++)`: C does not say which comes first.

import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { isExpression, outline, partsOf, type Subject, type SyntaxNode } from "./walk.ts";

/** The search around a change covers no more operators outwards, and no more operands of each. */
const MOST_LEVELS = 6;
const MOST_OPERANDS = 16;

export function checkOrdering(subject: Subject): void {
  for (const node of subject.expressions) {
    if (node.kind !== "assign" && node.kind !== "update") continue;
    const isWritten = /^(\+\+|--|.*=)$/.test(node.at.text);
    if (!isWritten || node.target.kind !== "variable" || !clashes(subject, node, node.target)) continue;
    const reason = `'${node.target.at.text}' is changed here and used again, in no set order; use two statements`;
    subject.warn(reason, node.at, "sequence-point");
  }
}

function clashes({ parents }: Subject, change: Expression, { variable }: ExpressionOf<"variable">): boolean {
  // Whether the change is over before the value of `node` is used, so that an assignment of that value comes after it.
  let isOver = false;
  let node: SyntaxNode = change;
  for (let level = 0; level < MOST_LEVELS; level++) {
    const parent = parents.get(node);
    if (!parent || !isExpression(parent)) break;
    const isOrdered = parent.kind === "logical" || parent.kind === "conditional" || parent.kind === "sequence";
    const later = isOver && parent.kind === "assign" && parent.target.kind === "variable" ? parent.target : undefined;
    const others = isOrdered
      ? []
      : partsOf(parent).slice(0, MOST_OPERANDS).filter((part) => part !== node && part !== later);
    const around = outline(others);
    const isUse = (other: Expression) =>
      other.kind === "variable" && other.variable === variable && around.parents.get(other)?.kind !== "address";
    if (around.expressions.some(isUse)) return true;
    isOver ||= isOrdered || parent.kind === "call";
    node = parent;
  }
  return false;
}
