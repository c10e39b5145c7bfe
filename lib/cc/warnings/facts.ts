// What one path through a function has learnt from its assignments and its branches.
//
// Facts serve only to rule paths out. So where they guess, they guess towards silence: a call gives the same result
// each time, memory changes only where the function plainly assigns to it, and a loop ends exactly on its bound.

import { COMPARISONS, isComparison } from "../syntax/operators.ts";
import type { Expression, Local } from "../syntax/tree.ts";
import { isBool, isSigned } from "../syntax/types.ts";
import type { Action } from "./flow_graph.ts";
import { integerIn, withoutCasts } from "./shapes.ts";
import { outline } from "./walk.ts";

/** The integers from `low` to `high`, but for some. */
interface Range {
  readonly low: number;
  readonly high: number;
  readonly except: readonly ReadonlySet<number>[];
}

/** By the key of an expression. Under `a ? b` is the range of a - b. */
export type Facts = ReadonlyMap<string, Range>;

const ANY: Range = { low: -Infinity, high: Infinity, except: [] };
/** A counter is followed exactly only this far, so that a loop has few states. */
const MOST_COUNTED = 16;
/** A path that knows more forgets the oldest. */
const MOST_FACTS = 48;

const exactly = (value: number): Range => ({ low: value, high: value, except: [] });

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
    const spell = ({ low, high, except }: Range) => [low, high, ...except.map((set) => this.#spellSet(set))];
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

  #change({ target, to, by }: Extract<Action, { kind: "change" }>, facts: Facts): Facts {
    const key = target.kind === "local" ? this.#nameOf(target) : this.#keyOf(target);
    const rest = new Map([...facts].filter(([other]) => !other.includes(key)));
    const old = facts.get(key) ?? ANY;
    let range = typeof to === "number" ? exactly(to) : to ? this.#rangeOf(to, facts) : ANY;
    if (by !== undefined && old.low === old.high && Math.abs(old.low + by) <= MOST_COUNTED) {
      range = exactly(old.low + by);
    } else if (by !== undefined) {
      range = by > 0
        ? { ...ANY, low: Math.min(old.low + 1, MOST_COUNTED) }
        : { ...ANY, high: Math.max(old.high - 1, -1) };
    }
    return range === ANY || !isPlain(target) ? rest : learn(rest, key, range);
  }

  #assume({ test, holds, endsLoop }: Extract<Action, { kind: "assume" }>, facts: Facts): Facts | undefined {
    if (test.kind !== "binary" || !isComparison(test.op)) {
      return this.#narrow(facts, test, differences(holds ? "ne" : "eq", 0));
    }
    const op = holds ? test.op : COMPARISONS[test.op].negated;
    const [left, right] = [test.left, test.right].map((side) => this.#rangeOf(side, facts));
    const { swapped } = COMPARISONS[op];
    const assume = (op: string, swapped: string) => {
      if (right.low === right.high) return this.#narrow(facts, test.left, differences(op, right.low));
      if (left.low === left.high) return this.#narrow(facts, test.right, differences(swapped, left.low));
      const [a, b] = [test.left, test.right].map((side) => this.#keyOf(subjectOf(side)));
      const key = a < b ? `${a} ? ${b}` : `${b} ? ${a}`;
      const range = intersect(facts.get(key) ?? ANY, differences(a < b ? op : swapped, 0));
      return range && learn(new Map(facts), key, range);
    };
    return (endsLoop && /^[gl]e/.test(op) && assume("eq", "eq")) || assume(op, swapped);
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
    return facts.get(this.#keyOf(node)) ?? naturalRange(node);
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

function naturalRange(node: Expression): Range {
  const upTo = (high: number): Range => ({ low: 0, high, except: [] });
  if (isBool(node.type) || node.kind === "logical") return upTo(1);
  if (node.kind === "address") return { ...ANY, low: 1 };
  if (node.kind === "member" && node.member.bits && !isSigned(node.type)) return upTo(2 ** node.member.bits.width - 1);
  if (node.kind !== "binary") return node.type.kind === "integer" && !node.type.signed ? upTo(Infinity) : ANY;
  const operand = integerIn(node.right) ?? 0;
  if (isComparison(node.op)) return upTo(1);
  if (operand > 0 && node.op === "and") return upTo(operand);
  return operand > 0 && node.op.startsWith("rem") ? upTo(operand - 1) : ANY;
}

/** The values that stand in that relation to the bound. */
function differences(op: string, bound: number): Range {
  if (op === "eq") return exactly(bound);
  if (op === "ne") return { ...ANY, except: [new Set([bound])] };
  const gap = Number(op[1] === "t");
  return op[0] === "l" ? { ...ANY, high: bound - gap } : { ...ANY, low: bound + gap };
}

function intersect(a: Range, b: Range): Range | undefined {
  let [low, high] = [Math.max(a.low, b.low), Math.min(a.high, b.high)];
  const isNew = (set: ReadonlySet<number>) => [...set].some((n) => !a.except.some((known) => known.has(n)));
  const except = [...a.except, ...b.except.filter(isNew)];
  const isOut = (value: number) => Number.isSafeInteger(value) && except.some((set) => set.has(value));
  while (isOut(low)) low++;
  while (isOut(high)) high--;
  return low > high ? undefined : { low, high, except: low === high ? [] : except };
}

function learn(facts: Map<string, Range>, key: string, range: Range): Facts {
  facts.delete(key);
  if (facts.size === MOST_FACTS) facts.delete(facts.keys().next().value!);
  return facts.set(key, range);
}
