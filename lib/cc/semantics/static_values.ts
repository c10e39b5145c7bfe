// GCC works out more of a static initializer than C asks: it looks into constant objects and compound literals.

import { constantOf, isConstantPart } from "../syntax/constants.ts";
import { constant, isZero } from "../syntax/numbers.ts";
import type { Expression, Initializer, InitializerPart } from "../syntax/tree.ts";
import { innermost, INT, isBool, isScalar, isWord, sizeOf } from "../syntax/types.ts";
import { binary, operation } from "./arithmetic.ts";
import { cast } from "./conversions.ts";

/** Deeper expressions are left as they are, and so count as not constant. */
const MAX_DEPTH = 200;

/** The part, or those that it stands for, with constants in place of all that is known. */
export function constantParts(part: InitializerPart): InitializerPart[] {
  if (isConstantPart(part)) return [part];
  const value = part.value!;
  if (isScalar(part.type)) return [{ ...part, value: known(value, 0) }];
  const source = value.kind === "cast" ? value.operand : value;
  const parts = source.kind === "literal" ? source.initializer.flatMap(constantParts) : fixedParts(source);
  if (!parts) return [part];
  if (sizeOf(part.type) === 0) return [];
  return [{ ...part, value: undefined }, ...parts.map((inner) => ({ ...inner, offset: part.offset + inner.offset }))];
}

/** The initializer of a variable that can never change. */
function fixedParts(expression: Expression): Initializer | undefined {
  if (expression.kind !== "variable" || expression.variable.kind !== "global") return undefined;
  const { label, type, weak, initializer } = expression.variable;
  return label.startsWith(".L") || (type.isConst && !type.isVolatile && !weak) ? initializer : undefined;
}

function known(expression: Expression, depth: number): Expression {
  const { type, at } = expression;
  const inner = (operand: Expression) => depth < MAX_DEPTH ? known(operand, depth + 1) : operand;
  const truth = (operand: Expression) => truthOf(inner(operand));
  switch (expression.kind) {
    case "variable":
      return isScalar(type) && fixedParts(expression)?.at(-1)?.value || expression;
    case "dereference": {
      const { base, offset } = constantOf(inner(expression.operand)) ?? {};
      const unit = base?.string && sizeOf(innermost(base.type)) === 1 && sizeOf(type) === 1
        ? [...base.string, 0][offset!]
        : undefined;
      return unit === undefined ? expression : cast(constant(unit, INT, at), type);
    }
    case "cast": {
      const operand = inner(expression.operand);
      return cast(isBool(type) ? truthOf(operand) : operand, type, at);
    }
    case "binary": {
      const [left, right] = [expression.left, expression.right].map(inner);
      const testsAddress = (expression.op === "eq" || expression.op === "ne") && isZero(right) && isWord(left.type);
      return operation(expression.op, testsAddress ? truthOf(left) : left, right, type, at);
    }
    case "logical":
      return binary(expression.op, truth(expression.left), truth(expression.right), at, () => {});
    case "conditional": {
      const test = truth(expression.test);
      return test.kind === "constant"
        ? cast(inner(isZero(test) ? expression.no : expression.yes), type, at)
        : expression;
    }
    default:
      return expression;
  }
}

/** No object is at address zero, unless it is weak. */
function truthOf(value: Expression): Expression {
  const base = constantOf(value)?.base;
  return base && !base.weak ? constant(1, INT, value.at) : value;
}
