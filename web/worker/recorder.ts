// Keeps the latest of a run's events. Most are overtaken before anyone sees them, so they are worded only when taken.
import type { RunEvent } from "../../lib/kernel/events.ts";
import { escapeText } from "../../lib/support/text.ts";
import { describeEvent, traceLine } from "../../lib/trace/trace.ts";
import { type History, HISTORY_LENGTHS, type LogLine } from "../shared/protocol.ts";

type EventOf<Type> = RunEvent & { type: Type };

class Latest<Item> {
  #items: Item[] = [];

  constructor(readonly most: number) {}

  add(item: Item): void {
    if (this.#items.push(item) > 2 * this.most) this.#items = this.#items.slice(-this.most);
  }

  take(): Item[] {
    return this.#items.splice(0).slice(-this.most);
  }
}

export class Recorder {
  /** The last event worth stopping for: a call, a transfer, a page fault, or another thread's turn. */
  landmark: RunEvent | undefined;
  readonly #calls = new Latest<RunEvent>(HISTORY_LENGTHS.calls);
  readonly #diskLog = new Latest<RunEvent>(HISTORY_LENGTHS.diskLog);
  readonly #changes = new Latest<EventOf<"thread">>(HISTORY_LENGTHS.changes);
  readonly #transfers = new Latest<EventOf<"disk">>(HISTORY_LENGTHS.transfers);
  /** Until the first program starts. It takes hundreds of reads, which nobody wants to step through. */
  isLoading = true;
  #running = 0;

  readonly record = (event: RunEvent): void => {
    switch (event.type) {
      case "thread":
        this.#changes.add(event);
        if (event.state !== "running" || event.thread === this.#running) return;
        this.#running = event.thread;
        break;
      case "disk":
        this.#transfers.add(event);
        if (event.operation === "write") this.#diskLog.add(event);
        else if (this.isLoading) return;
        break;
      case "fs":
        this.#diskLog.add(event);
        break;
      case "return":
      case "process-start":
      case "process-end":
      case "fault":
        this.isLoading = false;
        this.#calls.add(event);
        break;
      case "call":
      case "page-fault":
        break;
      default:
        return;
    }
    this.landmark = event;
  };

  lastLine(): string | undefined {
    return this.landmark && traceLine(this.landmark).replace(/^\[.*?\] /, "");
  }

  take(): History {
    return {
      calls: this.#calls.take().map(lineOf),
      diskLog: this.#diskLog.take().map(lineOf),
      changes: this.#changes.take().map(({ tick, thread, process, program, state, waitingFor }) => (
        { tick, thread, process, program: escapeText(program), state, waitingFor: waitingFor && escapeText(waitingFor) }
      )),
      transfers: this.#transfers.take().map(({ tick, ticks, sector, operation }) => (
        { tick, ticks, sector, operation }
      )),
    };
  }
}

function lineOf(event: RunEvent): LogLine {
  const isNotable = event.type === "fault" || (event.type === "return" && event.error !== undefined) ||
    (event.type === "fs" && ["replay", "reclaim", "damage"].includes(event.action));
  const { tick, process, program } = event;
  return { tick, process, program: escapeText(program), text: describeEvent(event), isNotable };
}
