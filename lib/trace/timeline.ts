// A run in Chrome's trace-event JSON, which Perfetto opens. One tick is shown as one microsecond.
//
// Slices on a track must nest. A system call can span many turns on the CPU, so a thread's state is cut wherever a call
// begins or ends: calls hold states, and states hold page faults. Each slice is written as it closes, so only the open
// ones are in memory. But Perfetto nests slices that start on the same tick in the order written, so such a child waits
// for its parent.
import type { RunEvent } from "../kernel/events.ts";
import { escapeText, hex } from "../support/text.ts";

/** Perfetto treats process and thread 0 as the idle task, so the machine and its disk get numbers that no guest has. */
const MACHINE = 2_000_000_000;
const DISK = MACHINE + 1;

interface OpenSlice {
  readonly name: string;
  readonly since: number;
  /** The slices inside that started on the same tick and have closed, outermost first. */
  readonly firstChildren: object[];
}

interface Track {
  readonly pid: number;
  readonly tid: number;
  state: OpenSlice | undefined;
  call: OpenSlice & { readonly text: string } | undefined;
}

export class Timeline {
  readonly #write: (text: string) => void;
  readonly #tracks = new Map<number, Track>();
  #separator = "";
  #latestTick = 0;

  constructor(write: (text: string) => void) {
    this.#write = write;
    write('{"traceEvents":[');
    this.#name("process_name", MACHINE, DISK, "machine");
    this.#name("thread_name", MACHINE, DISK, "disk");
  }

  record(event: RunEvent): void {
    const tick = this.#latestTick = event.tick;
    if (event.type === "disk") {
      const args = { process: event.process, program: escapeText(event.program) };
      const transfer = opened(`${event.operation} ${event.sector}`, tick);
      return this.#close({ pid: MACHINE, tid: DISK }, "disk", transfer, tick + event.ticks, undefined, args);
    }
    if (event.thread === 0) return;
    const track = this.#tracks.get(event.thread) ?? this.#addTrack(event);
    switch (event.type) {
      case "process-start":
        return this.#name("process_name", track.pid, track.tid, escapeText(event.argv.join(" ")));
      case "thread":
        if (event.state !== "ended") {
          return this.#enterState(
            track,
            tick,
            event.waitingFor ? `waiting for ${escapeText(event.waitingFor)}` : event.state,
          );
        }
        this.#enterState(track, tick, undefined);
        this.#endCall(track, tick, { call: track.call?.text });
        this.#tracks.delete(event.thread);
        return;
      case "call":
        this.#enterState(track, tick, track.state?.name);
        track.call = { ...opened(event.name, tick), text: event.text };
        return;
      case "return":
        this.#enterState(track, tick, track.state?.name);
        return this.#endCall(track, tick, { call: event.text, result: event.result, reason: event.error?.reason });
      case "page-fault": {
        const args = { address: hex(event.address), source: event.source };
        return this.#close(track, "paging", opened("page fault", tick - event.ticks), tick, track.state, args);
      }
      case "fault":
        return this.#emit({
          ph: "i",
          s: "t",
          cat: "fault",
          name: event.cause,
          pid: track.pid,
          tid: track.tid,
          ts: tick,
        });
    }
  }

  /** Closes what a power cut left open, and ends the JSON. */
  finish(): void {
    const tick = this.#latestTick;
    for (const track of this.#tracks.values()) {
      this.#enterState(track, tick, undefined);
      this.#endCall(track, tick, { call: track.call?.text });
    }
    this.#write("\n]}\n");
  }

  #addTrack({ process, thread, program }: RunEvent): Track {
    const track: Track = { pid: process || MACHINE, tid: thread, state: undefined, call: undefined };
    this.#tracks.set(thread, track);
    this.#name("thread_name", track.pid, thread, escapeText(program));
    return track;
  }

  #enterState(track: Track, tick: number, name: string | undefined): void {
    if (track.state !== undefined) this.#close(track, "state", track.state, tick, track.call);
    track.state = name === undefined ? undefined : opened(name, tick);
  }

  #endCall(track: Track, tick: number, args: object): void {
    if (track.call !== undefined) this.#close(track, "call", track.call, tick, undefined, args);
    track.call = undefined;
  }

  #close(
    { pid, tid }: Pick<Track, "pid" | "tid">,
    cat: string,
    { name, since, firstChildren }: OpenSlice,
    end: number,
    parent: OpenSlice | undefined,
    args?: object,
  ): void {
    if (end <= since) return;
    const entries = [{ ph: "X", cat, name, pid, tid, ts: since, dur: end - since, args }, ...firstChildren];
    if (parent?.since === since) parent.firstChildren.push(...entries);
    else for (const entry of entries) this.#emit(entry);
  }

  #name(what: "process_name" | "thread_name", pid: number, tid: number, name: string): void {
    this.#emit({ ph: "M", name: what, pid, tid, args: { name } });
  }

  #emit(entry: object): void {
    this.#write(`${this.#separator}\n${JSON.stringify(entry)}`);
    this.#separator = ",";
  }
}

function opened(name: string, since: number): OpenSlice {
  return { name, since, firstChildren: [] };
}
