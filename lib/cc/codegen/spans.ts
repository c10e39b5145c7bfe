// Sets of positions that grow by union. To keep one sorted list would copy it at every union, which takes quadratic
// time in a large switch. So a set is a few sorted runs, each less than half as long as the one before.

import { countLeading } from "../../support/search.ts";

/** Pairs of a first position and one past the last, in order. */
export type Spans = readonly number[];

export function addSpan(spans: number[], start: number, end: number): void {
  if (spans.length > 0 && spans[spans.length - 1] === start) spans[spans.length - 1] = end;
  else spans.push(start, end);
}

export function contains(spans: Spans, position: number): boolean {
  return countLeading(spans, (edge) => edge <= position) % 2 === 1;
}

/** The runs of both sets, or undefined if they overlap. */
export function unite(a: readonly Spans[], b: readonly Spans[]): Spans[] | undefined {
  for (const one of a) for (const other of b) if (overlap(one, other)) return undefined;
  const runs: Spans[] = [];
  for (let run of [...a, ...b].sort((one, other) => other.length - one.length)) {
    while (runs.length > 0 && runs.at(-1)!.length <= 2 * run.length) run = join(runs.pop()!, run);
    runs.push(run);
  }
  return runs.slice();
}

function overlap(a: Spans, b: Spans): boolean {
  if (a.length > b.length) return overlap(b, a);
  for (let index = 0; index < a.length; index += 2) {
    const next = countLeading(b, (edge) => edge <= a[index]);
    if (next % 2 === 1 || b[next] < a[index + 1]) return true;
  }
  return false;
}

function join(a: Spans, b: Spans): Spans {
  const spans: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (j === b.length || (i < a.length && a[i] < b[j])) addSpan(spans, a[i++], a[i++]);
    else addSpan(spans, b[j++], b[j++]);
  }
  return spans;
}
