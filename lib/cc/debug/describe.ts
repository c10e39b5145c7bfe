// Describes compiled C: its lines, its scopes, and where its variables are.

import type { Homes } from "../codegen/allocation.ts";
import { newNote, type Routine } from "../codegen/mips.ts";
import type { PrintedRoutine } from "../codegen/printer.ts";
import type { History, Instance, Origin } from "../ir/history.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import type { Global, Local } from "../syntax/tree.ts";
import { type FunctionType, isPair, pointerTo, type Type } from "../syntax/types.ts";
import { Assignments } from "./assignments.ts";
import type { FunctionInfo, Signature, UnitInfo, VariableInfo } from "./model.ts";
import { cover, localsToShow, ScopeTree } from "./scopes.ts";
import { rowsOf, stepsOf } from "./steps.ts";
import { FileTable, TypeTable } from "./tables.ts";
import { follow, type Roamer, Whereabouts } from "./whereabouts.ts";

/** A function, as each stage of the compiler left it. */
export interface Compiled extends PrintedRoutine {
  readonly history: History;
  readonly routine: Routine;
  readonly homes: Homes;
}

/** Following variables takes time for each at each instruction. In a function with more, they are optimised out. */
const MAX_FOLLOWED_PAIRS = 3_000_000;

export class Describer {
  readonly #files = new FileTable();
  readonly #types = new TypeTable();
  readonly #functions: FunctionInfo[] = [];
  readonly #staticLocals = new Set<Global>();

  addFunction({ history, routine, homes, printed, size }: Compiled): void {
    const { global } = routine;
    const { root, blocks: [entry] } = history;
    const start: Origin = { at: global.definition!.name, instance: root, block: entry, assigned: 0, isStatement: true };
    const steps = stepsOf(printed, size, newNote(start));
    const tree = new ScopeTree(({ global, site }) => ({
      callee: this.#signature(global),
      call: this.#files.lineOf(site!.at),
    }));
    for (const { note, offset, end } of steps) cover(tree.nodeAt(note.origin), offset, end);

    const { variables, blocks } = tree.nodesOf(root).body.info;
    const arrivals = (history.assignments.get(entry) ?? []).map(([, value]) => value).filter(({ op }) =>
      op === "parameter"
    );
    const whereabouts = new Whereabouts(routine, homes, arrivals);
    const roamers = [...tree.instances.keys()].flatMap((instance) =>
      this.#declare(instance, tree, history, whereabouts)
    );
    if (roamers.length > 0 && roamers.length * (steps.length + history.blocks.length) <= MAX_FOLLOWED_PAIRS) {
      const assignments = new Assignments(
        history,
        new Set(roamers.flatMap(({ words }) => words)),
      );
      follow(roamers, steps, assignments, whereabouts);
    }
    this.addOutline(global, size, { rows: rowsOf(steps, start, this.#files), variables, blocks });
  }

  addOutline(global: Global, size: number, inside?: Pick<FunctionInfo, "rows" | "variables" | "blocks">): void {
    const signature = this.#signature(global);
    const { file, line } = signature;
    this.#functions.push({
      ...signature,
      symbol: global.label,
      size,
      isExported: global.exported,
      isVariadic: (global.type as FunctionType).variadic,
      ...inside ?? { rows: [{ offset: 0, file, line, isStatement: true }], variables: [], blocks: [] },
    });
  }

  /** `objects` are those that the file defines. */
  finish(name: string, objects: readonly Global[]): UnitInfo {
    const variables = objects.filter((global) => !global.label.startsWith(".L") && !this.#staticLocals.has(global))
      .map((global) => this.#global(global));
    const { files } = this.#files;
    return { name, language: "c", files, types: this.#types.finish(), functions: this.#functions, variables };
  }

  /** Puts an instance's variables in their scopes, and gives those that have to be followed. */
  #declare(instance: Instance, tree: ScopeTree, history: History, whereabouts: Whereabouts): Roamer[] {
    const { parameters, statics } = instance.global.definition!;
    const { body, byScope } = tree.nodesOf(instance);
    const roamers: Roamer[] = [];
    const isParameter = new Set(parameters);
    for (const local of localsToShow(instance.global.definition!)) {
      if (!local.name) continue;
      const place = instance.places.get(local);
      const { anchor, number = 0 } = place?.address ?? {};
      const stays = place && !place.address ? [] : undefined;
      if (stays) {
        roamers.push({ stays, words: isPair(local.type) ? [place!, history.highHalves.get(place!) ?? {}] : [place!] });
      }
      (byScope.get(local.scope) ?? body).info.variables.push({
        ...this.#named(local.name, shownType(local)),
        isParameter: isParameter.has(local),
        home: anchor?.kind === "slot" ? whereabouts.inFrame(anchor, number) : undefined,
        stays,
      });
    }
    for (const { global, scope } of statics) {
      this.#staticLocals.add(global);
      (byScope.get(scope) ?? body).info.variables.push(this.#global(global));
    }
    return roamers;
  }

  #global({ at, type, label, exported }: Global): VariableInfo {
    return { ...this.#named(at, type), isExported: exported, home: { kind: "symbol", symbol: label, offset: 0 } };
  }

  #named(name: Token, type: Type): VariableInfo {
    return { name: fromByteString(name.text), type: this.#types.numberOf(type), ...this.#files.lineOf(name) };
  }

  #signature({ definition, type }: Global): Signature {
    const { type: returns, ...rest } = this.#named(definition!.name, (type as FunctionType).returns);
    return { ...rest, returns };
  }
}

/** A variable-length array is held as a pointer to it. It is shown as a pointer to its start, so that `a[i]` works. */
function shownType({ type, standsForTarget }: Local): Type {
  return standsForTarget && type.kind === "pointer" && type.target.kind === "array"
    ? pointerTo(type.target.element)
    : type;
}
