// Which value each variable has at each moment of the program as it was written. Where paths bring different values
// and no phi joins them, it has none.

import type { Variable } from "../ir/builder.ts";
import type { Assignment, History, Origin } from "../ir/history.ts";
import { type Block, resolve, type Value } from "../ir/ir.ts";

export type Values = ReadonlyMap<Variable, Value>;

export class Assignments {
  readonly #atStart = new Map<Block, Values>();
  /** The last answer. Code is asked about nearly in the order that it was written. */
  #cursor?: { block: Block; assigned: number; values: Map<Variable, Value> };

  constructor(readonly history: History, readonly tracked: ReadonlySet<Variable>) {
    const atEnd = new Map<Block, Values>();
    // A path that is not yet followed agrees with everything, so the sets only shrink.
    for (let changed = true; changed;) {
      changed = false;
      for (const block of history.blocks) {
        const [first, ...others] = block.predecessors.flatMap((predecessor) => atEnd.get(predecessor) ?? []);
        const values = new Map(first);
        for (const [variable, value] of values) {
          if (others.some((other) => other.get(variable) !== value)) values.delete(variable);
        }
        this.#apply(values, history.phis.get(block));
        if (values.size === this.#atStart.get(block)?.size) continue;
        changed = true;
        this.#atStart.set(block, values);
        const assignments = history.assignments.get(block);
        atEnd.set(block, assignments ? this.#apply(new Map(values), assignments) : values);
      }
    }
  }

  /** The answer holds until the next question. */
  at({ block, assigned }: Origin): Values {
    if (this.#cursor?.block !== block || this.#cursor.assigned > assigned) {
      this.#cursor = { block, assigned: 0, values: new Map(this.#atStart.get(block)) };
    }
    this.#apply(this.#cursor.values, this.history.assignments.get(block)?.slice(this.#cursor.assigned, assigned));
    this.#cursor.assigned = assigned;
    return this.#cursor.values;
  }

  #apply(values: Map<Variable, Value>, assignments: readonly Assignment[] = []): Values {
    for (const [variable, value] of assignments) if (this.tracked.has(variable)) values.set(variable, resolve(value));
    return values;
  }
}
