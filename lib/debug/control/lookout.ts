// Tests the enabled points at each instruction of one stretch of the run. It always goes forwards; a search backwards
// replays a stretch, and takes the last that it saw.
import type { Access } from "../../machine/access.ts";
import { SP } from "../../machine/context.ts";
import { unlessRefused } from "../errors.ts";
import { CALL_BYTES, type Frame, framesOf } from "../stack/frames.ts";
import type { Scope } from "../symbols/scopes.ts";
import type { Expression } from "../values/names.ts";
import { isTrue } from "../values/operators.ts";
import { conditionAt, type Hit, type Point, type Points } from "./points.ts";
import type { Recording } from "./recording.ts";
import { isSystemCall, type Subject } from "./subject.ts";
import { pendingCall } from "./system_view.ts";
import { type Change, overlaps, Watch } from "./watch.ts";

const NONE: readonly never[] = [];

export class Lookout {
  readonly watches: readonly Watch[];
  readonly #points: Points;
  readonly #recording: Recording;
  readonly #breakpoints: readonly Point[];
  readonly #others: readonly Point[];
  readonly #isBackwards: boolean;
  readonly #conditions = new Map<Point, Map<Scope | undefined, Expression>>();
  /** The breakpoints of each process, by address. */
  readonly #sites = new Map<number, Map<number, Hit[]>>();
  #lastThread: Subject | undefined;
  #lastSites = new Map<number, Hit[]>();

  constructor(points: Points, recording: Recording, isBackwards: boolean) {
    const { enabled } = points;
    this.#points = points;
    this.#recording = recording;
    this.#isBackwards = isBackwards;
    this.#breakpoints = enabled.filter(({ kind }) => kind === "breakpoint");
    this.#others = enabled.filter(({ kind }) => kind !== "breakpoint");
    this.watches = enabled.flatMap((point) => point.kind === "watchpoint" ? [new Watch(point, recording)] : []);
  }

  /** What the instructions before this one have changed. Call it first, for every instruction. */
  changesBefore(thread: Subject | undefined, access: Access | undefined): readonly Change[] {
    let changes: readonly Change[] = NONE;
    for (const watch of this.watches) {
      const change = watch.changeBefore(thread);
      if (thread) watch.note(thread, access);
      const hit = change && this.#tested(change.hit, () => ({ ...watch.frame()!, scope: watch.point.scope }));
      if (hit) changes = [...changes, { ...change, hit }];
    }
    return changes;
  }

  /** The points that stand at this instruction. */
  hitsAt(thread: Subject, access: Access | undefined): readonly Hit[] {
    if (thread !== this.#lastThread) this.#lastSites = this.#sitesFor(this.#lastThread = thread);
    let hits: readonly Hit[] = this.#lastSites.get(thread.context.pc) ?? NONE;
    for (const point of this.#others) {
      const hit = isFor(point, thread) && this.#hitOf(point, thread, access);
      if (hit) hits = [...hits, hit];
    }
    if (hits.length === 0) return hits;
    return hits.flatMap((hit) => this.#tested(hit, () => framesOf(thread).drop(hit.depth ?? 0).next().value!) ?? []);
  }

  #hitOf(point: Point, thread: Subject, access: Access | undefined): Hit | undefined {
    const { context: { pc, registers }, symbols, id } = thread;
    if (point.kind === "exec") return pc === 0 ? { point } : undefined;
    if (point.kind === "access") {
      return access && (point.alsoWrites || !access.isWrite) && overlaps(point.range, access) ? { point } : undefined;
    }
    if (point.kind === "watchpoint") {
      if (point.activation?.thread !== id || registers[SP] !== point.activation.address) return undefined;
      const edge = point.activation.returnAddress! - (this.#isBackwards ? CALL_BYTES : 0);
      return pc === edge ? { point, isOutOfScope: true } : undefined;
    }
    if (point.kind !== "syscall" || !isSystemCall(symbols.wordAt(pc))) return undefined;
    const { name, text } = pendingCall(thread, this.#recording);
    return point.names.length === 0 || point.names.includes(name) ? { point, call: text } : undefined;
  }

  #sitesFor(thread: Subject): Map<number, Hit[]> {
    let sites = this.#sites.get(thread.processId);
    if (sites !== undefined) return sites;
    this.#sites.set(thread.processId, sites = new Map());
    for (const point of this.#breakpoints.filter((point) => isFor(point, thread))) {
      for (const { address, depth } of this.#points.sitesOf(point, thread.symbols, thread.live.process.name)) {
        const hits = sites.get(address) ?? [];
        if (hits.at(-1)?.point !== point) sites.set(address, [...hits, { point, depth }]);
      }
    }
    return sites;
  }

  /** The hit, unless its condition is false. One that has no value stops the run, and says why. */
  #tested(hit: Hit, frameOf: () => Frame): Hit | undefined {
    const { point, point: { condition } } = hit;
    if (condition === undefined || hit.isOutOfScope) return hit;
    const frame = frameOf();
    if (!this.#conditions.has(point)) this.#conditions.set(point, new Map());
    const parsed = this.#conditions.get(point)!;
    if (!parsed.has(frame.scope)) parsed.set(frame.scope, conditionAt(condition, frame));
    return unlessRefused(
      () => isTrue(parsed.get(frame.scope)!(frame), frame) ? hit : undefined,
      ({ message }) => ({ ...hit, problem: message }),
    );
  }
}

function isFor({ process }: Point, { processId }: Subject): boolean {
  return process === undefined || process === processId;
}
