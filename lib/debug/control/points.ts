// Breakpoints, watchpoints and catchpoints. They are kept here and never patched into the program, which could see a
// patch and would lose it with the page. A breakpoint is for every program that has its place, started or not.
import type { Range } from "../dwarf/ranges.ts";
import { DebuggerError, unlessRefused } from "../errors.ts";
import type { Frame } from "../stack/frames.ts";
import type { Scope, Variable } from "../symbols/scopes.ts";
import type { Symbols } from "../symbols/symbols.ts";
import { parseExpression } from "../values/expression.ts";
import { type Expression, Names } from "../values/names.ts";
import { type Site, sitesOf, type Whereabouts } from "./sites.ts";

/** One call of a function by one thread, and what an expression uses of it. */
export interface Activation extends Pick<Frame, "address" | "returnAddress" | "scope"> {
  readonly thread: number;
  readonly locals: readonly Variable[];
  readonly usedRegisters: boolean;
}

export type Trigger =
  | { readonly kind: "breakpoint"; readonly where: Whereabouts }
  /** Stops when the value changes. With an activation, it lasts as long as that call. */
  | {
    readonly kind: "watchpoint";
    readonly expression: Expression;
    readonly scope?: Scope;
    readonly activation?: Activation;
  }
  /** Stops before an instruction reads the range, or with `alsoWrites` touches it at all. */
  | { readonly kind: "access"; readonly range: Range; readonly alsoWrites: boolean }
  /** No names mean every call. */
  | { readonly kind: "syscall"; readonly names: readonly string[] }
  | { readonly kind: "exec" };

export interface PointSettings {
  /** As the person wrote it. */
  readonly text: string;
  /** The only process that it is for, if not all. */
  readonly process?: number;
  readonly isTemporary?: boolean;
  condition?: string;
}

export type Point = Trigger & PointSettings & {
  readonly number: number;
  isEnabled: boolean;
  hits: number;
  toIgnore: number;
};

/** Why a point stopped the run. */
export interface Hit {
  readonly point: Point;
  /** For a watchpoint: its values in the order of time. */
  readonly change?: { readonly before: string; readonly after: string };
  /** For a watchpoint whose call is over, or has not begun. */
  readonly isOutOfScope?: boolean;
  /** For a catchpoint: the call with its arguments. */
  readonly call?: string;
  /** Why the condition had no value. */
  readonly problem?: string;
  /** How many inlined calls that start here are not to be shown yet. */
  readonly depth?: number;
}

export class Points {
  readonly #points = new Map<number, Point>();
  readonly #sites = new WeakMap<Point, Map<Symbols, Map<string, Site[]>>>();
  #made = 0;

  get all(): Point[] {
    return [...this.#points.values()];
  }

  get enabled(): Point[] {
    return this.all.filter(({ isEnabled }) => isEnabled);
  }

  add(trigger: Trigger, settings: PointSettings): Point {
    const point = { ...trigger, ...settings, number: ++this.#made, isEnabled: true, hits: 0, toIgnore: 0 };
    this.#points.set(point.number, point);
    return point;
  }

  get(number: number): Point {
    const point = this.#points.get(number);
    if (point === undefined) throw new DebuggerError(`there is no breakpoint number ${number}`);
    return point;
  }

  delete({ number }: Point): void {
    this.#points.delete(number);
  }

  sitesOf(point: Point, symbols: Symbols, programName: string): Site[] {
    if (point.kind !== "breakpoint") return [];
    if (!this.#sites.has(point)) this.#sites.set(point, new Map());
    const programs = this.#sites.get(point)!;
    if (!programs.has(symbols)) programs.set(symbols, new Map());
    const names = programs.get(symbols)!;
    if (!names.has(programName)) names.set(programName, sitesOf(point.where, symbols, programName));
    return names.get(programName)!;
  }
}

/** In a program that starts later, a condition may name what is not there. Then it fails when it is tested. */
export function conditionAt(condition: string, { symbols, scope }: Pick<Frame, "symbols" | "scope">): Expression {
  return unlessRefused(() => parseExpression(condition, new Names(symbols, scope)), (error) => () => {
    throw error;
  });
}
