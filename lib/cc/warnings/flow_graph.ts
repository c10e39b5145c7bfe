// A function as a graph of what can happen after what, with no more detail than the checks of flow need.
//
// The optimizer's graph will not do: it has no names, and takes a variable that was never set for any value it likes.

import { isZero } from "../syntax/numbers.ts";
import { isComparison } from "../syntax/operators.ts";
import {
  calledFunction,
  type Expression,
  type ExpressionOf,
  type Label,
  type Local,
  type Statement,
  type StatementOf,
} from "../syntax/tree.ts";
import { sizeOf } from "../syntax/types.ts";
import { libraryFunction, type Part, partNamed, partPointedAt, stepOf } from "./shapes.ts";
import type { Action, FlowStep } from "./steps.ts";
import { isExpression, partsOf, type SyntaxNode } from "./walk.ts";

/** These read the string that is their first argument. */
const STRING_READERS: ReadonlySet<string> = new Set(
  "atoi atol fputs puts strcat strchr strcmp strlen strncat strstr".split(" "),
);

export class FlowGraph {
  readonly steps: FlowStep[] = [];
  readonly entry: FlowStep = this.#step();
  /** The closing brace. */
  readonly end: FlowStep;
  /** Where each node of the tree starts. */
  readonly starts = new Map<SyntaxNode, FlowStep>();
  /** For each label, the step from which the statement before it goes on. */
  readonly fallsInto = new Map<Label, FlowStep>();
  readonly #labels = new Map<Label, FlowStep>();
  #here = this.entry;

  constructor(body: readonly Statement[]) {
    this.#all(body);
    this.end = this.#add({ kind: "pass" });
  }

  #step(action: Action = { kind: "pass" }): FlowStep {
    const step = { action, next: [], previous: [] };
    this.steps.push(step);
    return step;
  }

  #link(from: FlowStep, to: FlowStep): FlowStep {
    from.next.push(to);
    to.previous.push(from);
    return to;
  }

  #add(action: Action): FlowStep {
    return this.#here = this.#link(this.#here, this.#step(action));
  }

  /** Goes to `target`, and builds on from `then`: by default, a step that nothing leads to. */
  #jump(target: FlowStep | undefined, then = this.#step()): void {
    if (target) this.#link(this.#here, target);
    this.#here = then;
  }

  #label(label: Label): FlowStep {
    if (!this.#labels.has(label)) this.#labels.set(label, this.#step());
    return this.#labels.get(label)!;
  }

  #all(nodes: readonly SyntaxNode[]): void {
    for (const node of nodes) {
      this.starts.set(node, this.#here);
      if (isExpression(node)) this.#value(node);
      else this.#statement(node);
    }
  }

  #statement(statement: Statement): void {
    switch (statement.kind) {
      case "expression":
        return this.#drop(statement.expression);
      case "initialize": {
        const { variable, initializer } = statement;
        const value = initializer.length === 1 && initializer[0].type.kind === variable.type.kind &&
          initializer[0].value;
        if (value) this.#store(variable, value);
        else this.#all(partsOf(statement));
        return void this.#add({ kind: "write", access: { local: variable, size: 0 } });
      }
      case "label":
        this.fallsInto.set(statement.label, this.#here);
        return this.#jump(this.#label(statement.label), this.#label(statement.label));
      case "goto":
        return this.#jump(this.#label(statement.label));
      case "return":
        this.#all(partsOf(statement));
        return this.#jump(this.#step({ kind: "return" }));
      case "if": {
        const end = this.#step();
        for (const { test, body } of statement.arms) this.#when(test, () => this.#all(body), end);
        this.#all(statement.otherwise);
        return this.#jump(end, end);
      }
      case "loop": {
        const [top, body, end] = [this.#step(), this.#step(), this.#step()];
        this.#jump(statement.testsFirst ? top : body, top);
        this.#branch(statement.test, body, end, true);
        this.#here = body;
        this.#all(statement.body);
        return this.#jump(top, end);
      }
      case "switch":
        return this.#switch(statement);
      default:
        return this.#all(partsOf(statement));
    }
  }

  #switch({ value, cases, otherwise }: StatementOf<"switch">): void {
    this.#all([value]);
    const select = (numbers: number[], holds: boolean, label: Label) =>
      this.#link(
        this.#link(this.#here, this.#step({ kind: "select", value, among: new Set(numbers), holds })),
        this.#label(label),
      );
    for (const each of cases) select([Number(each.value)], true, each.label);
    select(cases.map((each) => Number(each.value)), false, otherwise);
    this.#jump(undefined);
  }

  /** Does `then` and goes to `end` if the test holds. What is built next is for when it does not. */
  #when(test: Expression, then: () => void, end: FlowStep): void {
    const [yes, no] = [this.#step(), this.#step()];
    this.#branch(test, yes, no, false);
    this.#here = yes;
    then();
    this.#jump(end, no);
  }

  #either(test: Expression, yes: () => void, no: () => void): void {
    const end = this.#step();
    this.#when(test, yes, end);
    no();
    this.#jump(end, end);
  }

  #branch(test: Expression, yes: FlowStep, no: FlowStep, isLoop: boolean): void {
    if (test.kind === "constant") return this.#jump(isZero(test) ? no : yes);
    if (
      test.kind === "cast" && sizeOf(test.type) >= sizeOf(test.operand.type) && test.operand.type.kind !== "floating"
    ) {
      return this.#branch(test.operand, yes, no, isLoop);
    }
    if (test.kind === "binary" && (test.op === "eq" || test.op === "ne") && isZero(test.right)) {
      return test.op === "eq" ? this.#branch(test.left, no, yes, false) : this.#branch(test.left, yes, no, isLoop);
    }
    if (test.kind === "logical") {
      const middle = this.#step();
      this.#branch(test.left, test.op === "&&" ? middle : yes, test.op === "&&" ? no : middle, isLoop);
      this.#here = middle;
      return this.#branch(test.right, yes, no, isLoop);
    }
    this.#all([test]);
    for (const holds of [true, false]) {
      const assumed = this.#step({ kind: "assume", test, holds, isLoop });
      this.#link(this.#link(this.#here, assumed), holds ? yes : no);
    }
  }

  /** `(void) x` does not read `x`. */
  #drop(expression: Expression): void {
    const inner = expression.kind === "cast" ? expression.operand : expression;
    if (inner.kind !== "variable") this.#all([expression]);
  }

  #value(node: Expression): void {
    switch (node.kind) {
      case "variable":
      case "member":
      case "dereference":
        return this.#read(node, this.#object(node));
      case "address":
        return this.#write(this.#object(node.operand));
      case "cast":
        return node.type.kind === "void" ? this.#drop(node.operand) : this.#all([node.operand]);
      case "logical":
        return this.#either(node, () => {}, () => {});
      case "conditional":
        return this.#either(node.test, () => this.#all([node.yes]), () => this.#all([node.no]));
      case "assign": {
        const part = this.#object(node.target);
        this.#store(node.target, node.value);
        return this.#write(part, sizeOf(node.type));
      }
      case "update": {
        const part = this.#object(node.target);
        this.#all([node.operand]);
        this.#read(node.target, part);
        this.#add({ kind: "change", target: node.target, by: stepOf(node.op, node.operand) });
        return this.#write(part, sizeOf(node.type));
      }
      case "call":
        return this.#call(node);
      default:
        return this.#all(partsOf(node));
    }
  }

  /** A flag that keeps the result of a test is followed both ways, so that testing it later tells what held. */
  #store(target: Expression | Local, value: Expression): void {
    const change = (to: Expression | number) => this.#add({ kind: "change", target, to });
    const inner = value.kind === "cast" ? value.operand : value;
    if (inner.kind === "logical" || (inner.kind === "binary" && isComparison(inner.op))) {
      return this.#either(inner, () => change(1), () => change(0));
    }
    this.#all([value]);
    change(value);
  }

  #call(call: ExpressionOf<"call">): void {
    const text = STRING_READERS.has(libraryFunction(call) ?? "") && call.args[0] && partPointedAt(call.args[0]);
    if (text && text.whole.type.kind === "array") this.#read(text.whole, { ...text, offset: undefined });
    this.#all(partsOf(call));
    const callee = calledFunction(call);
    if (callee) this.#add({ kind: "call", callee });
  }

  /** Works out where an lvalue is, without reading it. */
  #object(object: Expression): Part | undefined {
    const part = partNamed(object);
    let node = object;
    for (; node.kind === "member"; node = node.operand) this.starts.set(node.operand, this.#here);
    this.starts.set(object, this.#here);
    this.#all(part ? part.indexes : node.kind === "dereference" ? [node.operand] : [node]);
    return part;
  }

  #read(object: Expression, part: Part | undefined): void {
    if (part?.whole.variable.kind !== "local") return;
    const access = { local: part.whole.variable, offset: part.offset, size: sizeOf(object.type) };
    this.#add({ kind: "read", access, at: part.whole.at });
  }

  /** Without a size, any of the variable may be written. */
  #write(part: Part | undefined, size?: number): void {
    if (part?.whole.variable.kind !== "local") return;
    const offset = size === undefined ? undefined : part.offset;
    this.#add({ kind: "write", access: { local: part.whole.variable, offset, size: size ?? 0 } });
  }
}
