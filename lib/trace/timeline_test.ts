import { assert, assertEquals } from "@std/assert";
import { Disk, run, type RunOptions } from "../../mod.ts";
import { Timeline } from "./timeline.ts";

type Entry = {
  ph: string;
  cat?: string;
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur: number;
  args?: Record<string, unknown>;
};

function timelineOf(line: string, options: RunOptions = {}) {
  const disk = Disk.format({ system: true });
  disk.writeTextFile("big", "a line of text\n".repeat(1000));
  let text = "";
  const timeline = new Timeline((part) => text += part);
  const { stats } = run(disk, ["sh", "-c", line], { ...options, onEvent: (event) => timeline.record(event) });
  timeline.finish();
  const entries: Entry[] = JSON.parse(text).traceEvents;
  const slicesOf = (thread: string) => {
    const { tid } = entries.find(({ name, args }) => name === "thread_name" && args!.name === thread)!;
    return entries.filter((entry) => entry.ph === "X" && entry.tid === tid);
  };
  return { entries, slicesOf, stats };
}

const DEPTHS = ["call", "state", "paging"];

/** Reads the slices as Perfetto does: by their start, and those that start together in the order written. */
function assertNested(entries: Entry[]) {
  for (const track of Map.groupBy(entries.filter(({ ph }) => ph === "X"), ({ tid }) => tid).values()) {
    const open: { end: number; depth: number }[] = [];
    for (const { ts, dur, name, cat } of track.toSorted((a, b) => a.ts - b.ts)) {
      while (open.length > 0 && open.at(-1)!.end <= ts) open.pop();
      const slice = { end: ts + dur, depth: DEPTHS.indexOf(cat!) }, parent = open.at(-1);
      assert(!parent || slice.end <= parent.end, `${name} at ${ts} overlaps the end of another slice`);
      assert(!parent || slice.depth > parent.depth, `${name} at ${ts} lies under its own child`);
      open.push(slice);
    }
  }
}

Deno.test("a pipeline shows its blocking, its calls, its page faults and the disk, in slices that nest", () => {
  const { entries, slicesOf, stats } = timelineOf("cat big | wc", { seed: 1, frames: 8 });
  assertNested(entries);
  const names = new Set(slicesOf("wc").map(({ name }) => name));
  for (const name of ["running", "ready", "waiting for data in pipe 1", "Read", "page fault"]) {
    assert(names.has(name), name);
  }
  assertEquals(slicesOf("disk").length, stats.diskReads + stats.diskWrites);
  assertEquals(entries.filter(({ cat }) => cat === "paging").length, stats.pageFaults);
  const running = entries.filter(({ name }) => name === "running").reduce((sum, { dur }) => sum + dur, 0);
  assertEquals(running, stats.userTicks + stats.systemTicks);
});

Deno.test("a ; b overlap, and a && b do not", () => {
  const overlaps = (operator: string) => {
    const { slicesOf } = timelineOf(`wc big ${operator} grep z big`);
    return Math.min(...slicesOf("grep").map(({ ts }) => ts)) < Math.max(...slicesOf("wc").map(({ ts }) => ts));
  };
  assertEquals([overlaps(";"), overlaps("&&")], [true, false]);
});

Deno.test("a power cut and hostile names still give whole JSON, with the names as text", () => {
  const { entries, slicesOf } = timelineOf(`cp big '"\x1b]x'`, { powerCutAfter: 20 });
  assertNested(entries);
  assertEquals(slicesOf("cp").findLast(({ cat }) => cat === "call")!.name, "Write");
  assert(entries.some(({ args }) => args?.name === 'cp big "\\x1b]x'));
});
