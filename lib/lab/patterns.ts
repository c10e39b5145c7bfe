// Judges a text by what a case says of it.
import { inspect } from "../loader/inspect.ts";
import type { Pattern } from "./format.ts";
import type { Complaint } from "./marks.ts";

/** So much of two long texts' common start is shown. */
const CONTEXT = 60;

/** Undefined if the text fits. `what` names it: "the output". */
export function mismatch(what: string, text: string, pattern: Pattern): Complaint | undefined {
  const complain = (expected: string, got = inspect(text)): Complaint => ({ expected: `${what} ${expected}`, got });
  if (typeof pattern === "string") {
    if (text === pattern) return undefined;
    let same = 0;
    while (text[same] === pattern[same]) same++;
    const from = same > 4 * CONTEXT ? same - CONTEXT : 0;
    const verb = from === 0 ? "is" : `goes on, after ${from} characters, with`;
    return complain(`${verb} ${inspect(pattern.slice(from))}`, inspect(text.slice(from)));
  }
  const { contains = [], lacks = [], lines, matches } = pattern;
  let from = 0;
  for (const [index, piece] of contains.entries()) {
    const at = text.indexOf(piece, from), after = index === 0 ? "" : ` after ${inspect(contains[index - 1])}`;
    if (at < 0) return complain(`has ${inspect(piece)}${after}`);
    from = at + piece.length;
  }
  const unwanted = lacks.find((piece) => text.includes(piece));
  if (unwanted !== undefined) return complain(`has no ${inspect(unwanted)}`);
  const sorted = (list: readonly string[]): string => list.toSorted().join("\n");
  if (lines !== undefined && sorted(text.split(/(?<=\n)/)) !== sorted(lines.map((line) => `${line}\n`))) {
    return complain(`has the lines ${inspect(lines)}, in any order`);
  }
  return matches === undefined || new RegExp(matches).test(text) ? undefined : complain(`matches /${matches}/`);
}
