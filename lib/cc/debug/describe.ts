// Describes compiled C: its lines, its scopes, and where its variables are.

import type { Homes } from "../codegen/allocation.ts";
import { CALLER_SAVED, newNote, type Routine } from "../codegen/mips.ts";
import type { PrintedRoutine } from "../codegen/printer.ts";
import type { Variable } from "../ir/builder.ts";
import type { Instance, Origin } from "../ir/history.ts";
import type { Block, Graph, Value } from "../ir/ir.ts";
import { fromByteString } from "../source/source_file.ts";
import type { Token } from "../source/token.ts";
import type { Global } from "../syntax/tree.ts";
import { type FunctionType, isPair, type Type } from "../syntax/types.ts";
import { Assignments } from "./assignments.ts";
import type { FunctionInfo, Location, Row, Signature, UnitInfo, VariableInfo } from "./model.ts";
import { cover, ScopeTree } from "./scopes.ts";
import { type Step, stepsOf } from "./steps.ts";
import { FileTable, TypeTable } from "./tables.ts";
import { Whereabouts } from "./whereabouts.ts";

/** A function, as each stage of the compiler left it. */
export interface Compiled extends PrintedRoutine {
  readonly graph: Graph;
  /** In reverse postorder. */
  readonly blocks: readonly Block[];
  readonly routine: Routine;
  readonly homes: Homes;
}

/** A variable that has no memory of its own, with the one or two words that stand for it. */
interface Roamer {
  readonly words: readonly Variable[];
  readonly stays: NonNullable<VariableInfo["stays"]>;
}

/** Following variables takes time for each at each instruction. In a function with more, they are optimised out. */
const MAX_FOLLOWED_PAIRS = 3_000_000;

export class Describer {
  readonly #files = new FileTable();
  readonly #types = new TypeTable();
  readonly #functions: FunctionInfo[] = [];
  readonly #staticLocals = new Set<Global>();

  addFunction(compiled: Compiled): void {
    const { graph, routine, homes, printed, size } = compiled;
    const { global } = graph;
    const { root } = graph.history!;
    const [entry] = graph.blocks;
    const start: Origin = { at: global.definition!.name, instance: root, block: entry, assigned: 0, isStatement: true };
    const steps = stepsOf(printed, size, newNote(start));
    const tree = new ScopeTree(({ global, site }) => ({
      callee: this.#signature(global),
      call: this.#files.lineOf(site!.at),
    }));
    for (const { note, offset, end } of steps) cover(tree.nodeAt(note.origin), offset, end);

    const { variables, blocks } = tree.nodesOf(root).body.info;
    const arrivals = (graph.history!.assignments.get(entry) ?? []).map(([, value]) => value).filter(({ op }) =>
      op === "parameter"
    );
    const whereabouts = new Whereabouts(routine, homes, arrivals);
    const roamers = [...tree.instances.keys()].flatMap((instance) => this.#declare(instance, tree, graph, whereabouts));
    if (roamers.length > 0 && roamers.length * (steps.length + compiled.blocks.length) <= MAX_FOLLOWED_PAIRS) {
      const assignments = new Assignments(
        graph.history!,
        compiled.blocks,
        new Set(roamers.flatMap(({ words }) => words)),
      );
      follow(roamers, steps, assignments, whereabouts);
    }
    this.#functions.push({
      ...this.#signature(global),
      symbol: global.label,
      size,
      isExported: global.exported,
      isVariadic: (global.type as FunctionType).variadic,
      rows: this.#rows(steps, start),
      variables,
      blocks,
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
  #declare(instance: Instance, tree: ScopeTree, { history }: Graph, whereabouts: Whereabouts): Roamer[] {
    const { parameters, locals, statics } = instance.global.definition!;
    const { body, byScope } = tree.nodesOf(instance);
    const roamers: Roamer[] = [];
    const isParameter = new Set(parameters);
    for (const local of new Set([...parameters, ...locals])) {
      if (!local.name) continue;
      const place = instance.places.get(local);
      const { anchor, number = 0 } = place?.address ?? {};
      const stays = place && !place.address ? [] : undefined;
      if (stays) {
        roamers.push({ stays, words: isPair(local.type) ? [place!, history!.highHalves.get(place!) ?? {}] : [place!] });
      }
      (byScope.get(local.scope) ?? body).info.variables.push({
        ...this.#named(local.name, local.type),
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

  #rows(steps: readonly Step[], start: Origin): Row[] {
    const rows: Row[] = [];
    // The body starts where the last of the entry's work is done, though the scheduler may have mixed the two.
    const [{ block: first } = {}] = steps;
    const lastOfEntry = steps.findLastIndex(({ note, block, instruction, jump }) =>
      block === first && !jump && note.origin.at === start.at && instruction!.isStore && note.position >= 0
    );
    const body = steps.find(({ note, jump }, index) => index > lastOfEntry && !jump && note.origin.at !== start.at);
    let last: Origin | undefined;
    for (const step of steps) {
      const { origin } = step.note;
      if (origin === last && step !== body) continue;
      const row = { offset: step.offset, ...this.#files.lineOf(origin.at), isStatement: origin.isStatement };
      const before = rows.at(-1);
      const isSame = before?.file === row.file && before.line === row.line && origin.instance === last!.instance &&
        (before.isStatement || !row.isStatement);
      if (step === body) rows.push({ ...row, isStatement: true, endsPrologue: true });
      else if (!isSame) rows.push(row);
      last = origin;
    }
    return rows;
  }
}

function follow(
  roamers: readonly Roamer[],
  steps: readonly Step[],
  assignments: Assignments,
  whereabouts: Whereabouts,
) {
  let pending = 0;
  for (const { block, instruction, jump, note, offset, end } of steps) {
    whereabouts.enter(block);
    const isDuringCall = jump?.isCall === true;
    if (isDuringCall) { for (const done of [instruction ?? jump, jump]) whereabouts.pass(done); }
    const values = note.isShared ? undefined : assignments.at(note.origin);
    const find = (value?: Value) => value && whereabouts.find(value, note, isDuringCall ? CALLER_SAVED : pending);
    for (const { words, stays } of roamers) {
      const found = words.map((word) => find(values?.get(word)));
      if (!found.every((location): location is Location => location !== undefined)) continue;
      const last = stays.at(-1);
      if (last?.span[1] === offset && found.every((location, index) => isSame(location, last.words[index]))) {
        last.span[1] = end;
      } else stays.push({ span: [offset, end], words: found });
    }
    if (instruction && !isDuringCall) whereabouts.pass(instruction);
    pending = instruction?.isLoad && end === offset + 4 ? instruction.writes : 0;
  }
}

function isSame(a: Location, b: Location): boolean {
  if (a.kind === "register" || a.kind === "constant") return b.kind === a.kind && a.number === b.number;
  return JSON.stringify(a) === JSON.stringify(b);
}
