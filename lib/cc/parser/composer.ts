// Spells out, as a tree of plain C, what the source says in one word.

import { binary, conditional, explicitCast } from "../semantics/arithmetic.ts";
import { cast, decay, promote, sequence, valueOf } from "../semantics/conversions.ts";
import type { Token } from "../source/token.ts";
import { constant } from "../syntax/numbers.ts";
import { evaluation, type Expression, type Local, mention, type Statement } from "../syntax/tree.ts";
import { INT, type Type, unqualified, VOID } from "../syntax/types.ts";
import type { Parser } from "./parser.ts";

type Operand = Expression | number;

/** Nobody wrote these expressions, so nobody is warned about them. */
function silent(): void {}

/** Collects statements that lead up to a value. */
export class Composer {
  readonly statements: Statement[] = [];

  constructor(readonly p: Parser, readonly at: Token) {}

  binary(left: Operand, symbol: string, right: Operand): Expression {
    return binary(symbol, this.#operand(left), this.#operand(right), this.at, silent);
  }

  choose(test: Expression, yes: Operand, no: Operand): Expression {
    return conditional(test, this.#operand(yes), this.#operand(no), this.at, silent);
  }

  cast(value: Operand, type: Type): Expression {
    return explicitCast(this.#operand(value), type, this.at);
  }

  run(expression: Expression): void {
    this.statements.push(evaluation(cast(decay(expression), VOID)));
  }

  set(variable: Local, value: Expression): void {
    this.statements.push({
      kind: "initialize",
      at: this.at,
      variable,
      initializer: [{ offset: 0, type: variable.type, value }],
    });
  }

  /** Computes the value now, and gives an expression for it that can be used any number of times. */
  keep(expression: Expression): Expression {
    const value = promote(valueOf(expression));
    if (value.kind === "constant") return value;
    const variable = this.p.newLocal(unqualified(value.type));
    this.set(variable, value);
    return mention(variable, this.at);
  }

  finish(result: Expression): Expression {
    return this.statements.length === 0 ? result : sequence(this.statements, result);
  }

  #operand(operand: Operand): Expression {
    return typeof operand === "number" ? constant(operand, INT, this.at) : operand;
  }
}
