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

function assertNested(entries: Entry[]) {
  for (const track of Map.groupBy(entries.filter(({ ph }) => ph === "X"), ({ tid }) => tid).values()) {
    const ends: number[] = [];
    for (const { ts, dur, name } of track.toSorted((a, b) => a.ts - b.ts || b.dur - a.dur)) {
      while (ends.length > 0 && ends.at(-1)! <= ts) ends.pop();
      assert(ts + dur <= (ends.at(-1) ?? Infinity), `${name} at ${ts} overlaps the end of another slice`);
      ends.push(ts + dur);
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
