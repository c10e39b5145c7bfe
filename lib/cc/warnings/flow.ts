// The checks that follow a function's paths: use before setting, a missing return, and their kin.
//
// The graph alone raises false alarms, as on `if (ok) x = 1; ... if (ok) use(x);`. So each warning needs a witness: one
// path whose branches do not contradict each other. If the search for it takes too long, nothing is said.

import type { Global, Local } from "../syntax/tree.ts";
import { describe, type FunctionType, isScalar, sizeOf } from "../syntax/types.ts";
import { type Facts, Reasoner } from "./facts.ts";
import type { FlowGraph } from "./flow_graph.ts";
import { isFromMacro, textBetween } from "./spelling.ts";
import { type Access, type Action, type FlowStep, reach } from "./steps.ts";
import type { Subject, SyntaxNode } from "./walk.ts";

/** A course's headers do not mark these, and an old program declares them for itself. */
const NEVER_RETURN: ReadonlySet<string> = new Set(
  "abort exit _exit _Exit longjmp Exit Halt ThreadExit __builtin_trap __builtin_unreachable".split(" "),
);
/** A wrapper of `exit` is found through this many layers of wrappers, whatever their order in the file. */
const WRAPPER_ROUNDS = 4;
/** How many steps one search may take, and all the checks of a function for each step that it has. */
const SEARCH_BUDGET = 5_000;
const BUDGET_PER_STEP = 10;

/** Whether nothing comes after a step, because it calls a function that never returns. */
export type IsFinal = (step: FlowStep) => boolean;

export function findFinalCalls(graphs: ReadonlyMap<Global, FlowGraph>): IsFinal {
  const wrappers = new Set<Global>();
  const isFinal: IsFinal = ({ action }) =>
    action.kind === "call" &&
    (action.callee.noReturn || wrappers.has(action.callee) || NEVER_RETURN.has(action.callee.label));
  for (let round = 0, known = -1; round < WRAPPER_ROUNDS && wrappers.size > known; round++) {
    known = wrappers.size;
    for (const [global, graph] of graphs) if (!canReturn(graph, isFinal)) wrappers.add(global);
  }
  return isFinal;
}

function canReturn(graph: FlowGraph, stops: IsFinal): boolean {
  return [...reach([graph.entry], "next", stops)].some((step) => step === graph.end || step.action.kind === "return");
}

export class Flow {
  readonly #reached: ReadonlySet<FlowStep>;
  readonly #reasoner = new Reasoner();
  #budget: number;

  constructor(readonly subject: Subject, readonly graph: FlowGraph, readonly isFinal: IsFinal) {
    this.#reached = reach([graph.entry], "next", isFinal);
    this.#budget = 50 * SEARCH_BUDGET + BUDGET_PER_STEP * graph.steps.length;
  }

  /** The nodes of the tree that can be run. One that lies inside an lvalue is judged by that lvalue. */
  reachedNodes(): Set<SyntaxNode> {
    const reached = new Set<SyntaxNode>();
    for (const node of [...this.subject.statements, ...this.subject.expressions]) {
      const start = this.graph.starts.get(node);
      const parent = this.subject.parents.get(node);
      if (start ? this.#goesOnFrom(start) : parent && reached.has(parent)) reached.add(node);
    }
    return reached;
  }

  #goesOnFrom(step: FlowStep): boolean {
    return this.#reached.has(step) && !this.isFinal(step);
  }

  #reach(
    starts: Iterable<FlowStep>,
    direction: "next" | "previous",
    stops: (step: FlowStep) => boolean,
  ): Set<FlowStep> {
    const steps = reach(starts, direction, (step) => this.isFinal(step) || stops(step));
    this.#budget -= steps.size;
    return steps;
  }

  /** Whether the function can get to the goal without taking a step that `blocks`. */
  #hasWitness(goal: FlowStep, blocks: (step: FlowStep) => boolean): boolean {
    const useful = this.#reach([goal], "previous", blocks);
    const seen = new Map<FlowStep, Set<string>>();
    const pending: [FlowStep, Facts][] = [[this.graph.entry, new Map()]];
    for (let left = SEARCH_BUDGET + 2 * useful.size; pending.length > 0 && left > 0 && this.#budget > 0; left--) {
      const [step, before] = pending.pop()!;
      this.#budget -= 1 + before.size;
      if (step === goal) return true;
      if (!useful.has(step) || blocks(step) || this.isFinal(step)) continue;
      const facts = this.#reasoner.after(step.action, before);
      if (!facts) continue;
      if (step.previous.length > 1) {
        const signatures = seen.get(step) ?? new Set();
        const count = signatures.size;
        seen.set(step, signatures.add(this.#reasoner.signature(facts)));
        if (signatures.size === count) continue;
      }
      for (const next of step.next) pending.push([next, facts]);
    }
    return false;
  }

  checkReturn(): void {
    const { global, definition, warn, statements } = this.subject;
    const { returns } = global.type as FunctionType;
    if (returns.kind === "void" || global.label === "main" || !this.#hasWitness(this.graph.end, () => false)) return;
    const advice = statements.some(({ kind }) => kind === "return")
      ? "make every path end in a 'return'"
      : "return a value, or make the function void";
    const reason = `'${global.label}' can reach its end without returning ${describe(returns)}; ${advice}`;
    warn(reason, definition.end, "return-type");
  }

  checkRecursion(): void {
    const { global, definition, warn } = this.subject;
    const recurses = ({ action }: FlowStep) => action.kind === "call" && action.callee === global;
    const before = [...this.#reach([this.graph.entry], "next", recurses)];
    const isWayOut = (step: FlowStep) => step.next.length === 0 || (this.isFinal(step) && !recurses(step));
    if (!before.some(recurses) || before.some(isWayOut) || !canReturn(this.graph, this.isFinal)) return;
    const reason = `'${global.label}' calls itself on every path, until the stack overflows; give it a case that ends`;
    warn(reason, definition.name, "infinite-recursion");
  }

  checkFallingThrough(): void {
    const { statements, spelling, warn } = this.subject;
    let previous: SyntaxNode | undefined;
    for (const statement of statements) {
      const at = statement.kind === "label" && /^(case|default)$/.test(statement.label.name) && statement.label.at;
      const isAfterLabel = previous?.kind === "label" && previous.label.at !== undefined;
      previous = statement;
      if (!at || isAfterLabel || !this.#goesOnFrom(this.graph.fallsInto.get(statement.label)!)) continue;
      const index = spelling.indexOf(at);
      const lead = spelling.tokens.slice(Math.max(0, index - 5), index);
      const excuse = lead.map(({ text }) => text).join(" ") + textBetween(lead.at(-2)!, at);
      const isHarmless = spelling.beside(at, at.text === "case" ? 3 : 2) === "break";
      if (isFromMacro(at) || isHarmless || /falls?[ -]*thr(u|ough)/i.test(excuse)) continue;
      const reason = `the code above runs on into this '${at.text}'; end it with 'break', or with /* fall through */`;
      warn(reason, at, "implicit-fallthrough");
    }
  }

  checkReads(): void {
    const parameters = new Set(this.subject.definition.parameters);
    const reads = new Map<Local, FlowStep[]>();
    for (const step of this.graph.steps) {
      if (step.action.kind !== "read" || !this.#reached.has(step)) continue;
      const { local, size } = step.action.access;
      if (!local.name || local.type.isVolatile || parameters.has(local) || size === 0) continue;
      if (!reads.get(local)?.push(step)) reads.set(local, [step]);
    }
    for (const [local, steps] of reads) {
      if (this.#budget < 0) return;
      // One search from all its reads clears nearly every variable.
      const setsAll = ({ action }: FlowStep) =>
        action.kind === "write" && action.access.local === local &&
        (action.access.offset === undefined || action.access.size === sizeOf(local.type));
      if (!this.#reach(steps, "previous", setsAll).has(this.graph.entry)) continue;
      steps.some((step) => this.#budget < 0 || this.#warnOfRead(step));
    }
  }

  #warnOfRead(read: FlowStep): boolean {
    const { access, at } = read.action as Extract<Action, { kind: "read" }>;
    const sets = ({ action }: FlowStep) => action.kind === "write" && overlap(action.access, access);
    const before = this.#reach([read], "previous", sets);
    if (!before.has(this.graph.entry)) return false;
    // What is set only after this read, on an earlier turn of a loop, does not help the first turn.
    const firstTurn = this.#reach([this.graph.entry], "next", (step) => step === read);
    const isCertain = ![...before].some((step) => sets(step) && firstTurn.has(step));
    const isWhole = isScalar(access.local.type);
    if ((!isCertain && !isWhole) || !this.#hasWitness(read, sets)) return false;
    const what = `${isWhole ? "" : "this part of "}'${at.text}'`;
    const reason = isCertain
      ? `${what} is used before it is set; give it a value first`
      : `${what} may be used before it is set; give it a value on every path, or where it is declared`;
    this.subject.warn(reason, at, isCertain ? "uninitialized" : "maybe-uninitialized");
    return true;
  }
}

function overlap(a: Access, b: Access): boolean {
  if (a.local !== b.local) return false;
  return a.offset === undefined || b.offset === undefined ||
    (a.offset < b.offset + b.size && b.offset < a.offset + a.size);
}
