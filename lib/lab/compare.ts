// Whether two values are alike, and how to show that they are not.
import { inspect } from "../loader/inspect.ts";
import type { Complaint } from "./marks.ts";

const SHOWN_BYTES = 12;

export function areAlike(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b || Object.is(a, b);
  if (a instanceof Uint8Array) return b instanceof Uint8Array && a.length === b.length && firstDifference(a, b) < 0;
  if (Object.prototype.toString.call(a) !== Object.prototype.toString.call(b)) return false;
  if (a instanceof Map || a instanceof Set) return areAlike([...a], [...b as Iterable<unknown>]);
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length &&
    keys.every((key) => areAlike(Reflect.get(a, key), Reflect.get(b, key)));
}

/** Long runs of bytes are shown from where they part. */
export function contrast(got: unknown, expected: unknown): Complaint {
  if (!(got instanceof Uint8Array && expected instanceof Uint8Array)) {
    return { expected: inspect(expected), got: inspect(got) };
  }
  const at = firstDifference(got, expected);
  const show = (bytes: Uint8Array): string =>
    `${bytes.length} bytes` +
    (at < 0 ? "" : `, with ${bytes.subarray(at, at + SHOWN_BYTES).join(" ")} from byte ${at}`);
  return { expected: show(expected), got: show(got) };
}

function firstDifference(a: Uint8Array, b: Uint8Array): number {
  for (let at = 0; at < a.length && at < b.length; at++) if (a[at] !== b[at]) return at;
  return -1;
}
