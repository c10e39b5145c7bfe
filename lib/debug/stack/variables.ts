// The variables of a frame: where each is, and which one an address belongs to.
import { locate, type Location, type Surroundings } from "../dwarf/locations.ts";
import type { Variable } from "../symbols/scopes.ts";
import { symbolsOf, unlessDamaged } from "../symbols/symbols.ts";
import { partAt, sizeOf, type Type } from "../symbols/types.ts";
import { type Frame, framesOf, type Inspectable } from "./frames.ts";

/** Parameters and locals, those of the innermost block first. */
export function variablesOf({ scope }: Frame): Variable[] {
  return scope?.visible().flatMap(({ kind, variables }) => kind === "file" ? [] : variables) ?? [];
}

export function locationIn(frame: Frame, variable: Variable): Location {
  // For a caller, what counts is where things are during the call.
  const pc = frame.isCaller ? frame.pc - 1 : frame.pc;
  const around: Surroundings = {
    register: (number) => frame.registers[number],
    peek: (address, length) => frame.memory.peek(address, length),
    frameAddress: frame.address,
    frameBase() {
      const expression = frame.scope?.frameBaseAt(pc);
      const base = expression && locate(expression, { ...around, frameBase: () => undefined });
      return base?.in === "memory"
        ? base.address
        : base?.in === "register"
        ? frame.registers[base.register]
        : undefined;
    },
  };
  return variable.locate(pc, around);
}

/** The smallest named thing that holds a byte. */
export interface Named {
  /** As C writes it: `accounts[2].balance`. */
  readonly name: string;
  readonly type: Type;
  readonly address: number;
  readonly isVolatile: boolean;
  /** For a local variable. */
  readonly frame?: Frame;
}

/** Looks among the globals and statics, and then among the locals of the given threads, which share a process. */
export function variableAt(address: number, threads: readonly Inspectable[]): Named | undefined {
  const named = (variable: Variable, start: number, frame?: Frame): Named => {
    const { path, type, offset, isVolatile } = partAt(variable.type, address - start);
    return { name: variable.name + path, type, address: start + offset, isVolatile, frame };
  };
  return unlessDamaged(() => {
    const fixed = threads[0] && symbolsOf(threads[0].process.program.executable).staticAt(address);
    if (fixed) return named(fixed.variable, fixed.start);
    for (const thread of threads) {
      for (const frame of framesOf(thread)) {
        for (const variable of variablesOf(frame)) {
          const at = locationIn(frame, variable);
          const holds = at.in === "memory" && at.address <= address && address < at.address + sizeOf(variable.type);
          if (holds) return named(variable, at.address, frame);
        }
      }
    }
    return undefined;
  }, () => undefined);
}
