// What a power cut may leave.
import type { Call } from "./calls.ts";
import { firstDifference, sameBytes, type Tree } from "./tree.ts";

/** A call, the trees around it, and how many sector writes there had been at its start and its end. */
export interface Span {
  readonly call: Call;
  readonly before: Tree;
  readonly after: Tree;
  readonly start: number;
  readonly end: number;
}

/** The call that is in flight when the power goes after so many sector writes, or else the last. */
export function spanAt(spans: readonly Span[], cut: number): Span {
  return spans.find(({ end }) => end > cut) ?? spans.at(-1)!;
}

/**
 * The first path that is wrong after a cut, if any. Every call that had returned is there. The one in flight is wholly
 * there or not at all, but for an overwrite: each `grain` of its bytes is old or new.
 */
export function wrongAfterCut(tree: Tree, spans: readonly Span[], cut: number, grain: number): string | undefined {
  const { call, before, after, start, end } = spanAt(spans, cut);
  if (cut > start && firstDifference(tree, after) === undefined) return undefined;
  const overwriting = call.name === "write" && cut > start && cut < end;
  const sameData = (actual: Uint8Array, old: Uint8Array, path: string): boolean =>
    overwriting ? isOldOrNew(actual, old, after.get(path)!.data, grain) : sameBytes(actual, old);
  return firstDifference(tree, cut < end ? before : after, sameData);
}

function isOldOrNew(actual: Uint8Array, old: Uint8Array, fresh: Uint8Array, grain: number): boolean {
  if (actual.length !== old.length) return false;
  for (let start = 0; start < old.length; start += grain) {
    let isOld = true, isNew = true;
    for (let at = start; at < start + grain && at < old.length; at++) {
      isOld &&= actual[at] === old[at];
      isNew &&= actual[at] === fresh[at];
    }
    if (!isOld && !isNew) return false;
  }
  return true;
}
