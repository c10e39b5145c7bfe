import { type Call, isSameResult, type Result } from "./calls.ts";
import type { Model } from "./model.ts";

/** A call as it happened. `start` and `end` are readings of one clock that all threads share. */
export interface Observed {
  readonly call: Call;
  readonly result: Result;
  readonly start: number;
  readonly end: number;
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
