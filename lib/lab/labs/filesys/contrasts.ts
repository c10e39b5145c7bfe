// How a wrong answer differs from the right one, in a line or two.
import type { Tree } from "nachos/files";
import type { Complaint } from "nachos/lab";
import { JUNK } from "./test_disk.ts";

const SHOWN_BYTES = 8, SHOWN_NAMES = 8, SHOWN_RUNS = 6;

/** `position` is where in the file both begin. */
export function contrastBytes(got: Uint8Array, expected: Uint8Array, position = 0): Complaint {
  const at = got.findIndex((byte, index) => index < expected.length && byte !== expected[index]);
  const show = (bytes: Uint8Array): string =>
    `${bytes.length} bytes` +
    (at < 0 ? "" : `, with ${bytes.subarray(at, at + SHOWN_BYTES).join(" ")} from byte ${position + at} of the file`);
  const hint = got[at] === JUNK && (got[at + 1] ?? JUNK) === JUNK
    ? `A new disk is full of ${JUNK}, so this place was never written.`
    : expected[at] === 0 && !expected[at + 1]
    ? "A gap must read as zeros, whatever its sectors held before."
    : undefined;
  return { expected: show(expected), got: show(got), ...hint && { hint } };
}

/** Both are lists as the model writes them. */
export function contrastNames(got: string, expected: string): Complaint {
  const [ours, theirs] = [expected, got].map((list) => list === "[]" ? [] : list.slice(1, -1).split(","));
  const show = (names: string[]): string =>
    JSON.stringify(names.slice(0, SHOWN_NAMES)) +
    (names.length > SHOWN_NAMES ? ` and ${names.length - SHOWN_NAMES} more` : "");
  const missing = ours.filter((name) => !theirs.includes(name)), extra = theirs.filter((name) => !ours.includes(name));
  const details = [
    ...missing.length > 0 ? [`missing: ${show(missing)}`] : [],
    ...extra.length > 0 ? [`too many: ${show(extra)}`] : [],
  ];
  if (details.length === 0) details.push(ours.length === theirs.length ? "they are not sorted" : "a name comes twice");
  return { expected: show(ours), got: show(theirs), details };
}

/** For data that was written as runs of one letter: `100 a, 28 b`. */
export function inRuns(bytes: Uint8Array): string {
  const runs: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    if (runs.length === SHOWN_RUNS) return `${bytes.length} bytes (${runs.join(", ")}, ...)`;
    while (end < bytes.length && bytes[end] === bytes[start]) end++;
    const letter = String.fromCharCode(bytes[start]);
    runs.push(`${end - start} ${/[a-z]/.test(letter) ? letter : bytes[start] === 0 ? "zero" : `of ${bytes[start]}`}`);
  }
  return runs.length === 0 ? "0 bytes" : `${bytes.length} bytes (${runs.join(", ")})`;
}

export function describePath(tree: Tree, path: string): string {
  const node = tree.get(path);
  if (node === undefined) return `there is no ${path}`;
  if (node.kind === "directory") return `${path} is a directory with protection ${node.protection}`;
  return `${path} has ${inRuns(node.data)}, links ${node.links}, protection ${node.protection}`;
}
