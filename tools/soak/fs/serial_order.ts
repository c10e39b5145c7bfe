import { Volume } from "../../../lib/image/volume.ts";
import { type Call, describeCall, isSameResult, type Result } from "./calls.ts";
import type { Model } from "./model.ts";
import { firstDifference, treeOf } from "./tree.ts";

/** A call as it happened. `start` and `end` are readings of one clock that all threads share. */
export interface Observed {
  readonly call: Call;
  readonly result: Result;
  readonly start: number;
  readonly end: number;
}

export class NotSerializable extends Error {}

/** Throws unless a serial order explains the results and the image that they left. */
export function demandSerialOrder(
  title: string,
  initial: Model,
  histories: readonly (readonly Observed[])[],
  image: Uint8Array,
): void {
  // The tree is read from a copy of the disk, so it also shows that nothing was only in memory.
  const tree = treeOf(Volume.open(image.slice()));
  if (hasSerialOrder(initial, histories, (final) => firstDifference(tree, final.tree()) === undefined)) return;
  const lines = histories.flatMap((history, thread) =>
    history.map(({ call, result, start, end }) =>
      `  thread ${thread}, ${start}-${end}: ${describeCall(call)}: ${result}`
    )
  );
  throw new NotSerializable([`${title}: no serial order explains`, ...lines].join("\n").replace(/~+/g, "~"));
}

/**
 * Whether the threads' calls can be put in one order that explains every result on the model, ends in a state that
 * `accepts`, and never puts a call before one that had ended when it started. This is a depth-first search that
 * remembers its dead ends.
 */
export function hasSerialOrder(
  initial: Model,
  histories: readonly (readonly Observed[])[],
  accepts: (final: Model) => boolean,
): boolean {
  const deadEnds = new Map<string, Set<string>>();

  function search(model: Model, done: readonly number[]): boolean {
    const key = done.join();
    if (deadEnds.get(key)?.has(model.fingerprint())) return false;
    // The order of ending is the likeliest to be right, so it is tried first.
    const pending = histories.flatMap((history, thread) => {
      return done[thread] < history.length ? [{ thread, ...history[done[thread]] }] : [];
    }).sort((a, b) => a.end - b.end);
    if (pending.length === 0 && accepts(model)) return true;
    for (const { thread, call, result, start } of pending) {
      if (start > pending[0].end) continue;
      const next = model.after(thread, call);
      if (isSameResult(result, next.result) && search(next.model, done.with(thread, done[thread] + 1))) return true;
    }
    deadEnds.set(key, (deadEnds.get(key) ?? new Set<string>()).add(model.fingerprint()));
    return false;
  }

  return search(initial, histories.map(() => 0));
}
