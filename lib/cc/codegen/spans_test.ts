import { assert, assertEquals } from "@std/assert";
import { contains, type Spans, unite } from "./spans.ts";

Deno.test("a union holds just its parts' positions, in few runs, and refuses an overlap", () => {
  let runs: Spans[] = [];
  const taken = new Set<number>();
  for (let count = 0; count < 2000; count++) {
    const start = count * 7919 % 6007;
    const positions = Array.from({ length: 1 + count % 3 }, (_, index) => start + index);
    const united = unite(runs, [[start, start + positions.length]]);
    assertEquals(united === undefined, positions.some((position) => taken.has(position)));
    if (!united) continue;
    runs = united;
    for (const position of positions) taken.add(position);
    assert(runs.length <= 12);
  }
  for (let position = 0; position < 6020; position++) {
    assertEquals(runs.some((run) => contains(run, position)), taken.has(position));
  }
});
