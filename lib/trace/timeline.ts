// A run in Chrome's trace-event JSON, which Perfetto opens. One tick is shown as one microsecond.
//
// Slices on a track must nest. A system call can span many turns on the CPU, so a thread's state is cut wherever a call
// begins or ends: calls hold states, and states hold page faults. Each slice is written as it closes, so only the open
// ones are in memory.
import type { RunEvent } from "../kernel/events.ts";
import { escapeText, hex } from "../support/text.ts";

/** Perfetto treats process and thread 0 as the idle task, so the machine and its disk get numbers that no guest has. */
const MACHINE = 2_000_000_000;
const DISK = MACHINE + 1;

interface Track {
  readonly pid: number;
  readonly tid: number;
  state: { name: string; since: number } | undefined;
  call: { name: string; text: string; since: number } | undefined;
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
      return this.#slice(
        { pid: MACHINE, tid: DISK },
        "disk",
        `${event.operation} ${event.sector}`,
        tick,
        tick + event.ticks,
        args,
      );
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
        this.#tracks.delete(event.thread);
        return;
      case "call":
        this.#enterState(track, tick, track.state?.name);
        track.call = { name: event.name, text: event.text, since: tick };
        return;
      case "return":
        this.#endCall(track, tick, { call: event.text, result: event.result, reason: event.error?.reason });
        return this.#enterState(track, tick, track.state?.name);
      case "page-fault":
        return this.#slice(track, "paging", "page fault", tick - event.ticks, tick, {
          address: hex(event.address),
          source: event.source,
        });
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
      this.#endCall(track, tick, { call: track.call?.text });
      this.#enterState(track, tick, undefined);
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
    if (track.state !== undefined) this.#slice(track, "state", track.state.name, track.state.since, tick);
    track.state = name === undefined ? undefined : { name, since: tick };
  }

  #endCall(track: Track, tick: number, args: object): void {
    if (track.call !== undefined) this.#slice(track, "call", track.call.name, track.call.since, tick, args);
    track.call = undefined;
  }

  #slice(
    { pid, tid }: Pick<Track, "pid" | "tid">,
    cat: string,
    name: string,
    start: number,
    end: number,
    args?: object,
  ): void {
    if (end > start) this.#emit({ ph: "X", cat, name, pid, tid, ts: start, dur: end - start, args });
  }

  #name(what: "process_name" | "thread_name", pid: number, tid: number, name: string): void {
    this.#emit({ ph: "M", name: what, pid, tid, args: { name } });
  }

  #emit(entry: object): void {
    this.#write(`${this.#separator}\n${JSON.stringify(entry)}`);
    this.#separator = ",";
  }
}
