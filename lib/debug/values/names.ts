// What a name means at some place in a program.
import { REGISTER_NAMES } from "../../machine/instructions.ts";
import { NOWHERE } from "../dwarf/locations.ts";
import { DebuggerError } from "../errors.ts";
import type { Frame } from "../stack/frames.ts";
import { locationIn } from "../stack/variables.ts";
import type { Scope, Variable } from "../symbols/scopes.ts";
import type { Symbols } from "../symbols/symbols.ts";
import * as C from "../symbols/types.ts";
import { makeValue, type Value, valueAt } from "./value.ts";

export interface Expression {
  (frame: Frame): Value;
}

export const ALL_REGISTERS: readonly string[] = [...REGISTER_NAMES, "hi", "lo"];
const POINTER_REGISTERS: Readonly<Record<string, C.Type>> = { sp: C.VOID, fp: C.VOID, gp: C.VOID, ra: C.CODE };

export class Names {
  /** What has been looked up that has a meaning only in a frame. */
  readonly locals: Variable[] = [];
  usedRegisters = false;

  /** `history` has the values that `$1`, `$2` and so on stand for. */
  constructor(readonly symbols: Symbols, readonly scope: Scope | undefined, readonly history: readonly Value[] = []) {}

  type(name: string): C.Type | undefined {
    for (const scope of this.#scopes()) {
      if (scope.variables.some((variable) => variable.name === name)) return undefined;
      const type = scope.typeNamed(name);
      if (type) return type;
    }
    return undefined;
  }

  value(name: string): Expression {
    if (name.startsWith("$")) return this.#dollar(name.slice(1));
    for (const scope of this.#scopes()) {
      const variable = scope.variables.find((variable) => variable.name === name);
      if (variable) return this.#variable(variable, scope);
      const constant = enumerator(scope, name) ?? functionIn(scope, name);
      if (constant) return () => constant;
    }
    const symbol = this.symbols.executable.symbols.find((symbol) => symbol.name === name);
    if (symbol) return () => valueAt(this.symbols.isCode(symbol.address) ? C.CODE : C.INT, symbol.address);
    if (name === "NULL") return () => makeValue(C.pointerTo(C.VOID), 0);
    const hint = this.symbols.hasLines ? "" : "; the program was built without -g";
    throw new DebuggerError(`no symbol "${name}" in the current context${hint}`);
  }

  /** `function::name`, for a static variable of a function. */
  staticIn(routine: string, name: string): Expression {
    for (const scope of this.symbols.scopes()) {
      const variable = scope.routine.name === routine && scope.variables.find((variable) => variable.name === name);
      if (variable && variable.fixedAddress !== undefined) return this.#variable(variable, scope);
    }
    throw new DebuggerError(`${routine} has no static variable "${name}"`);
  }

  /** What is in scope, and then the other files, the program's own before the library's. */
  #scopes(): Scope[] {
    const isLibrary = (file: Scope): number => Number(file.children[0]?.declaredAt?.file.isLibrary ?? false);
    return [...this.scope?.visible() ?? [], ...this.symbols.files.toSorted((a, b) => isLibrary(a) - isLibrary(b))];
  }

  #variable(variable: Variable, { kind }: Scope): Expression {
    if (kind !== "file" && variable.fixedAddress === undefined) this.locals.push(variable);
    return (frame) => ({ type: variable.type, location: locationIn(frame, variable) });
  }

  #dollar(name: string): Expression {
    if (/^\d*$/.test(name)) {
      const value = name === "" ? this.history.at(-1) : this.history[Number(name) - 1];
      if (value === undefined) throw new DebuggerError(`the history has no value $${name}`);
      return () => value;
    }
    this.usedRegisters = true;
    if (name === "pc") return ({ pc }) => makeValue(C.pointerTo(C.CODE), pc);
    const register = ALL_REGISTERS.indexOf(name === "s8" ? "fp" : name);
    if (register < 0) throw new DebuggerError(`there is no register $${name}`);
    const type = Object.hasOwn(POINTER_REGISTERS, name) ? C.pointerTo(POINTER_REGISTERS[name]) : C.INT;
    return ({ registers }) => ({
      type,
      location: registers[register] === undefined ? NOWHERE : { in: "register", register },
    });
  }
}

function enumerator(scope: Scope, name: string): Value | undefined {
  const type = scope.enumWith(name);
  const value = type?.kind === "integer" ? type.enumerators?.get(name) : undefined;
  return value === undefined ? undefined : makeValue(type!, value);
}

function functionIn(scope: Scope, name: string): Value | undefined {
  const found = scope.children.find((child) => child.kind === "function" && child.name === name);
  return found && valueAt(found.type, found.start);
}
