// Events as lines of text, chosen by the original's debug letters. A line is written as soon as its event happens.
import { SYSTEM_CALLS, type SystemCall } from "../abi/system_calls.ts";
import { disassemble } from "../exe/disassemble.ts";
import type { FileSystemEvent } from "../fs/events.ts";
import type { RunEvent } from "../kernel/events.ts";
import { ERRNOS } from "../support/errno.ts";
import { OptionError } from "../support/errors.ts";
import { escapeText, hex, quoteText } from "../support/text.ts";

const TOPICS = {
  u: "system calls",
  f: "files",
  t: "threads",
  s: "locks",
  a: "paging",
  d: "disk",
  i: "interrupts",
  m: "instructions",
};

const TRACE_LETTERS: string = Object.entries(TOPICS).map((pair) => pair.join(" ")).join(", ") + ", + all";

const ROWS: Readonly<Record<string, SystemCall | undefined>> = SYSTEM_CALLS;
const SHOWN_RANGES = 12;

export class Trace {
  readonly #letters: string;
  readonly #writeLine: (line: string) => void;

  constructor(letters: string, writeLine: (line: string) => void) {
    const unknown = [...letters].find((letter) => letter !== "+" && !Object.hasOwn(TOPICS, letter));
    if (unknown !== undefined || letters === "") {
      throw new OptionError(`${quoteText(unknown ?? "")} is not a trace letter; they are ${TRACE_LETTERS}`);
    }
    this.#letters = letters.includes("+") ? Object.keys(TOPICS).join("") : letters;
    this.#writeLine = writeLine;
  }

  get wantsInstructions(): boolean {
    return this.#letters.includes("m");
  }

  record(event: RunEvent): void {
    if ([...lettersOf(event)].some((letter) => this.#letters.includes(letter))) this.#writeLine(traceLine(event));
  }
}

export function traceLine(event: RunEvent): string {
  return `[${String(event.tick).padStart(7)}] ${event.process} ${escapeText(event.program)}  ${describeEvent(event)}`;
}

function lettersOf(event: RunEvent): string {
  switch (event.type) {
    case "call":
      return ""; // shown when it returns, with its result
    case "return":
      return event.isAboutFiles ? "uf" : "u";
    case "process-start":
    case "process-end":
    case "fault":
      return "ut";
    case "fs":
      return "f";
    case "thread":
    case "join":
      return "t";
    case "lock":
    case "sync":
      return "s";
    case "page-fault":
    case "eviction":
      return "a";
    case "disk":
      return "d";
    case "interrupt":
      return "i";
    case "instruction":
      return "m";
  }
}

const PAGE_SOURCES = { program: "from the program", zero: "filled with zeros", swap: "from swap" };
const THREAD_STATES = { ready: "is ready", running: "runs", waiting: "waits for", ended: "ends" };
const LOCK_ACTIONS = { wait: "waits for", acquire: "takes", release: "releases" };
const SYNC_ACTIONS = {
  semaphore: { wait: "waits for", take: "takes one from", give: "signals" },
  lock: { wait: "waits for", take: "takes", give: "releases" },
  condition: { wait: "waits for", take: "is woken by", give: "signals" },
};

export function describeEvent(event: RunEvent): string {
  switch (event.type) {
    case "call":
      return event.text;
    case "return":
      return `${event.text} = ${resultOf(event)}${sourceOf(event)}`;
    case "process-start":
      return `starts as [${event.argv.map(quoteText).join(", ")}]${event.parent ? `, a child of ${event.parent}` : ""}`;
    case "process-end":
      return event.status === null ? "ends, as the machine stops" : `ends with status ${event.status}`;
    case "fault":
      return `faults: ${event.cause} at pc ${hex(event.pc)}${event.symbol ? ` in ${escapeText(event.symbol)}` : ""}`;
    case "fs":
      return describeFileSystem(event);
    case "thread":
      return `thread ${event.thread} ${THREAD_STATES[event.state]} ${escapeText(event.waitingFor ?? "")}`.trimEnd();
    case "join":
      return `thread ${event.thread} has joined ${event.kind} ${event.id}`;
    case "lock":
      return `thread ${event.thread} ${LOCK_ACTIONS[event.action]} the lock on ${escapeText(event.lock)}${
        event.shared ? " (shared)" : ""
      }`;
    case "sync":
      return `thread ${event.thread} ${SYNC_ACTIONS[event.kind][event.action]} ${event.object}`;
    case "page-fault":
      return `page fault at ${hex(event.address)}: frame ${event.frame}, ${PAGE_SOURCES[event.source]}`;
    case "eviction":
      return `evicts page ${hex(event.address)} of process ${event.owner} from frame ${event.frame}: ${
        event.dirty ? "dirty, so written to swap" : "clean"
      }`;
    case "disk":
      return `disk ${event.operation}s sector ${event.sector}, in ${event.ticks} ticks`;
    case "interrupt":
      return `${event.device} interrupt`;
    case "instruction":
      return `${hex(event.pc)}${event.symbol ? ` <${escapeText(event.symbol)}>` : ""}  ${
        disassemble(event.word, event.pc)
      }`;
  }
}

function sourceOf({ source }: RunEvent & { type: "return" }): string {
  return source === undefined ? "" : `  at ${escapeText(source.file)}:${source.line}`;
}

/** As in strace, a call that never comes back has a question mark. */
function resultOf({ name, result, error }: RunEvent & { type: "return" }): string {
  if (result === undefined) return "?";
  if (error === undefined) return ROWS[name]?.result === "pointer" ? hex(result) : String(result);
  const generalReason = `${ERRNOS[error.code][1]}: `;
  return `-1  (${
    escapeText(error.reason.startsWith(generalReason) ? error.reason.slice(generalReason.length) : error.reason)
  })`;
}

function describeFileSystem(event: FileSystemEvent): string {
  switch (event.action) {
    case "commit":
      return `commits a change to ${sectorList(event.changed)}`;
    case "replay":
      return `replays the journal: ${sectorList(event.changed)}`;
    case "allocate":
      return `allocates ${sectorList(event.sectors)}`;
    case "free":
      return `frees ${sectorList(event.sectors)}`;
    case "orphan":
      return `file ${event.file} has lost its last name, and stays while it is open`;
    case "reclaim":
      return `file ${event.file} has no name and is not open, so it is freed`;
    case "damage":
      return `finds damage, and will not write: ${escapeText(event.reason)}`;
  }
}

/** "sectors 5-8, 12". */
function sectorList(sectors: readonly number[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const sector of sectors.toSorted((a, b) => a - b)) {
    const range = ranges.at(-1);
    if (range?.[1] === sector - 1) range[1] = sector;
    else ranges.push([sector, sector]);
  }
  const shown = ranges.slice(0, SHOWN_RANGES).map(([first, last]) => first === last ? first : `${first}-${last}`);
  const rest = ranges.length > SHOWN_RANGES ? `, ... (${sectors.length} in all)` : "";
  return `sector${sectors.length === 1 ? "" : "s"} ${shown.join(", ")}${rest}`;
}
