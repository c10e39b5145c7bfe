// What one path through a function has learnt from its assignments and its branches.
//
// Facts serve only to rule paths out. So where they guess, they guess towards silence: a call gives the same result
// each time, memory changes only where the function plainly assigns to it, and a loop ends exactly on its bound.

import { COMPARISONS, isComparison } from "../syntax/operators.ts";
import type { Expression, Local } from "../syntax/tree.ts";
import { isWord } from "../syntax/types.ts";
import { ANY, combine, exactly, intersect, isExact, naturalRange, type Range, related, stepped } from "./ranges.ts";
import { integerIn, stepOf, withoutCasts } from "./shapes.ts";
import type { Action } from "./steps.ts";
import { outline } from "./walk.ts";

/** By the key of an expression. Under `a ? b` is the range of a - b. */
export type Facts = ReadonlyMap<string, Range>;

/** A path that knows more forgets what a call gave, or else is given up. */
const MOST_FACTS = 100;

export class Reasoner {
  readonly #numbers = new Map<object, number>();
  readonly #keys = new Map<Expression, string>();

  /** What is known after the action, or undefined if it cannot happen. */
  after(action: Action, facts: Facts): Facts | undefined {
    switch (action.kind) {
      case "change":
        return this.#change(action, facts);
      case "assume":
        return this.#assume(action, facts);
      case "select": {
        const [first] = action.among;
        const { value, among, holds } = action;
        const isCovered = value.type.kind === "integer" && value.type.enumeration &&
          [...value.type.enumeration.values.values()].every((number) => among.has(number));
        if (!holds && isCovered) return undefined;
        return this.#narrow(facts, value, holds ? exactly(first) : { ...ANY, except: [among] });
      }
      default:
        return facts;
    }
  }

  /** Equal for equal facts. */
  signature(facts: Facts): string {
    const spell = (
      { low, high, except, isCounting }: Range,
    ) => [low, high, !isCounting, ...except.map((set) => this.#spellSet(set))];
    return Array.from(facts, ([key, range]) => `${key}=${spell(range)}`).sort().join();
  }

  #spellSet(set: ReadonlySet<number>): string {
    return set.size === 1 ? `!${[...set]}` : this.#nameOf(set);
  }

  #nameOf(thing: object): string {
    if (!this.#numbers.has(thing)) this.#numbers.set(thing, this.#numbers.size);
    return `<${this.#numbers.get(thing)}>`;
  }

  /** Expressions that are spelt alike have one key, and it contains the key of each of their parts. */
  #keyOf(node: Expression): string {
    if (!this.#keys.has(node)) {
      this.#keys.set(
        node,
        outline([node]).expressions.map((part) => this.#word(part)).join(""),
      );
    }
    return this.#keys.get(node)!;
  }

  #word(node: Expression): string {
    if (node.kind === "variable") return this.#nameOf(node.variable);
    if (node.kind === "member") return `.${this.#nameOf(node.member).slice(1)}`;
    if (node.kind === "constant") return `#${node.value}:${node.high} `;
    return node.kind === "cast" ? "" : `${"op" in node ? node.op : node.kind} `;
  }

  #change({ target, to, by }: Extract<Action, { kind: "change" }>, facts: Facts): Facts | undefined {
    const key = target.kind === "local" ? this.#nameOf(target) : this.#keyOf(target);
    const rest = new Map([...facts].filter(([other]) => !other.includes(key)));
    if (!isPlain(target)) return rest;
    const old = facts.get(key) ?? ANY;
    const step = by ??
      (typeof to === "object" && to.kind === "binary" && this.#keyOf(to.left) === key && stepOf(to.op, to.right));
    if (step) return learn(rest, key, stepped(old, step));
    // Any other value that feeds on itself would give a loop a new state on each turn.
    if (to === undefined || (typeof to === "object" && this.#keyOf(to).includes(key))) return rest;
    const range = typeof to === "number" ? exactly(to) : this.#rangeOf(to, facts);
    return range === ANY ? rest : learn(rest, key, range);
  }

  #assume({ test, holds, isLoop }: Extract<Action, { kind: "assume" }>, facts: Facts): Facts | undefined {
    // Within a long count, such a test may come out both ways.
    if (!isLoop && this.#rangeOf(test, facts).isCounting) return undefined;
    if (test.kind !== "binary" || !isComparison(test.op)) {
      return this.#narrow(facts, test, related(holds ? "ne" : "eq", 0));
    }
    const op = holds ? test.op : COMPARISONS[test.op].negated;
    const [left, right] = [test.left, test.right].map((side) => this.#rangeOf(side, facts));
    const { swapped } = COMPARISONS[op];
    const assume = (op: string, swapped: string) => {
      if (isExact(right)) return this.#narrow(facts, test.left, related(op, right.low));
      if (isExact(left)) return this.#narrow(facts, test.right, related(swapped, left.low));
      const [a, b] = [test.left, test.right].map((side) => this.#keyOf(subjectOf(side)));
      const key = a < b ? `${a} ? ${b}` : `${b} ? ${a}`;
      const range = intersect(facts.get(key) ?? ANY, related(a < b ? op : swapped, 0));
      return range && learn(new Map(facts), key, range);
    };
    return (isLoop && !holds && /^[gl]e/.test(op) && assume("eq", "eq")) || assume(op, swapped);
  }

  #narrow(facts: Facts, value: Expression, to: Range): Facts | undefined {
    const range = intersect(this.#rangeOf(value, facts), to);
    const subject = subjectOf(value);
    if (!range || subject.kind === "constant" || subject.kind === "update") return range && facts;
    return learn(new Map(facts), this.#keyOf(subject), range);
  }

  #rangeOf(value: Expression, facts: Facts): Range {
    const node = subjectOf(value);
    const number = node.kind === "constant" && node.type.kind === "floating" ? realIn(node) : integerIn(node);
    if (number !== undefined) return exactly(number);
    if (node.kind === "update" && node.postfix && /^(\+\+|--)$/.test(node.at.text)) {
      const { low, high } = this.#rangeOf(node.target, facts);
      return low === high ? exactly(node.op === "add" ? low - 1 : low + 1) : ANY;
    }
    const known = facts.get(this.#keyOf(node));
    if (known || node.kind !== "binary" || !isWord(node.left.type)) return known ?? naturalRange(node);
    return combine(node.op, this.#rangeOf(node.left, facts), this.#rangeOf(node.right, facts)) ?? naturalRange(node);
  }
}

/** Zero is the one floating value that is worth knowing. */
function realIn({ value, high }: Expression & { kind: "constant" }): number | undefined {
  return value === 0 && high === 0 ? 0 : undefined;
}

/** What a test of the value is really about: after `x = f()`, that is `x`. */
function subjectOf(value: Expression): Expression {
  const node = withoutCasts(value);
  return node.kind === "assign" || (node.kind === "update" && !node.postfix) ? node.target : node;
}

/** A value that a call could change is not remembered, or `done = 0; while (!done) work();` would never end. */
function isPlain(target: Expression | Local): boolean {
  const variable = target.kind === "variable" ? target.variable : target;
  return variable.kind === "local" && !variable.addressTaken && !variable.type.isVolatile;
}

function learn(facts: Map<string, Range>, key: string, range: Range): Facts | undefined {
  if (facts.set(key, range).size <= MOST_FACTS) return facts;
  return facts.delete([...facts.keys()].find((other) => other.includes("call ")) ?? "") ? facts : undefined;
}
