// GDB's remote protocol, as a front on the session. It knows bytes in and bytes out, and nothing of pipes or sockets.
//
// By the protocol, an empty reply means "not supported", and "E" with two digits is an error.
import { wordsToBytes } from "../../support/bytes.ts";
import { NachosError } from "../../support/errors.ts";
import { decodeText, encodeText, escapeText } from "../../support/text.ts";
import { Interpreter } from "../commands/interpreter.ts";
import type { Point, Trigger } from "../control/points.ts";
import type { Subject, Work } from "../control/subject.ts";
import { describeThreads } from "../control/system_view.ts";
import { DebuggerError } from "../errors.ts";
import type { Session } from "../session.ts";
import { CHAR } from "../symbols/types.ts";
import { valueAt } from "../values/value.ts";
import { framed, fromHex, LONGEST_PACKET, PacketReader, type Received, textAsBytes, toHex } from "./packets.ts";
import { Resumer, SHOWN_PROCESS } from "./resuming.ts";
import { registersForGdb, TARGET_DESCRIPTION } from "./target.ts";

const MALFORMED = "E01", NO_SUCH_THING = "E02", READ_ONLY = "E03";
const FEATURES = `PacketSize=${
  LONGEST_PACKET.toString(16)
};QStartNoAckMode+;qXfer:features:read+;ReverseStep+;ReverseContinue+`;
const WATCH_KINDS: Readonly<Record<string, string>> = { 2: "watch", 3: "rwatch", 4: "awatch" };
const MOST_POINTS = 4096, LONGEST_WATCH = 1 << 20;
const OUTPUT_BYTES_A_PACKET = 1024;
/** Those of our own commands that `monitor` offers: what GDB cannot show, and nothing that moves. */
const MONITOR_COMMAND = /^(info \w+|tick)$/;

type Reply = string | undefined;
type Handler = (...parts: string[]) => Reply | Work<Reply>;

export class GdbServer {
  /** GDB has detached, or ended the program. */
  isOver = false;
  readonly #session: Session;
  readonly #send: (bytes: Uint8Array) => void;
  readonly #resumer: Resumer;
  readonly #reader = new PacketReader();
  readonly #received: Received[] = [];
  readonly #points = new Map<string, Point>();
  /** By the letter of the `H` packet: the thread to look at, and the one to step. 0 is any. */
  readonly #chosen = { g: 0, c: 0 };
  #acknowledges = true;
  #lastSent = "";
  #isInterruptDue = false;

  constructor(session: Session, send: (bytes: Uint8Array) => void) {
    this.#session = session;
    this.#send = send;
    this.#resumer = new Resumer(session);
  }

  /** May be called while `serve` is at work, which is how Ctrl-C gets through. */
  receive(bytes: Uint8Array): void {
    for (const received of this.#reader.read(bytes)) {
      const last = this.#received.at(-1);
      // GDB sends a packet again if it has waited two seconds for the "+", as it may while we start.
      const isRepeat = this.#acknowledges && "text" in received && last?.kind === "packet" &&
        last.text === received.text;
      if (received.kind === "interrupt") this.interrupt();
      else if (!isRepeat) this.#received.push(received);
    }
  }

  get hasWork(): boolean {
    return this.#received.length > 0;
  }

  /** Stops the motion that is under way, or that has been asked for and not begun. */
  interrupt(): void {
    this.#isInterruptDue = true;
  }

  /** Answers all that has been received. */
  *serve(): Work<void> {
    for (let received; !this.isOver && (received = this.#received.shift());) {
      if (received.kind === "again") this.#send(textAsBytes(this.#lastSent));
      else if (received.kind === "garbled" && this.#acknowledges) this.#send(textAsBytes("-"));
      else {
        if (this.#acknowledges) this.#send(textAsBytes("+"));
        const reply = received.kind === "packet" ? yield* this.#answer(received.text) : MALFORMED;
        if (reply !== undefined) this.#sendPacket(reply);
      }
    }
    this.#isInterruptDue = false;
  }

  /** On GDB's console. Only while a packet is being served. */
  show(bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length; start += OUTPUT_BYTES_A_PACKET) {
      this.#sendPacket(`O${toHex(bytes.subarray(start, start + OUTPUT_BYTES_A_PACKET))}`);
    }
  }

  #sendPacket(text: string): void {
    this.#send(textAsBytes(this.#lastSent = framed(text)));
  }

  /** What a packet starts with, the form of the rest, and what to do with the form's groups. */
  readonly #packets: readonly (readonly [start: string, form: RegExp, Handler])[] = [
    ["?", /^$/, () => this.#resumer.lastReply],
    ["qSupported", /^/, () => FEATURES],
    ["QStartNoAckMode", /^$/, () => (this.#acknowledges = false, "OK")],
    [
      "qXfer:features:read:",
      /^target\.xml:(\w+),(\w+)$/,
      (offset, size) => partOfDescription(number(offset), number(size)),
    ],
    ["qAttached", /^/, () => "0"],
    ["qSymbol", /^/, () => "OK"],
    ["qfThreadInfo", /^$/, () => this.#threadList()],
    ["qsThreadInfo", /^$/, () => "l"],
    ["qThreadExtraInfo,", /^(\w+)$/, (id) => toHex(encodeText(this.#describe(this.#thread(number(id)))))],
    ["qRcmd,", /^(\w*)$/, (digits) => this.#monitor(digits)],
    ["qCRC", /^/, () => ""],
    ["qC", /^$/, () => `QC${this.#thread(0).id.toString(16)}`],
    ["H", /^([gc])(-1|\w+)$/, (use, id) => this.#choose(use as "g" | "c", id === "-1" ? 0 : number(id))],
    ["T", /^(\w+)$/, (id) => this.#thread(number(id)) && "OK"],
    ["g", /^$/, () => toHex(wordsToBytes(this.#registers()))],
    ["p", /^(\w+)$/, (index) => this.#register(number(index))],
    ["m", /^(\w+),(\w+)$/, (address, size) => this.#memory(number(address), number(size))],
    ["Z", /^([0-4]),(\w+),(\w+)$/, (kind, address, size) => this.#insert(kind, number(address), number(size))],
    ["z", /^([0-4]),(\w+),(\w+)$/, (kind, address, size) => this.#remove(`${kind},${number(address)},${number(size)}`)],
    ["vCont?", /^$/, () => "vCont;c;C;s;S"],
    [
      "vCont;",
      /^(?:[sS]\w*(?::(\w+))?(;.*)?|([cC].*))$/,
      (id, others, free) => this.#resume(false, free ? undefined : id ? number(id) : 0, !others),
    ],
    ["bc", /^$/, () => this.#resume(true)],
    ["bs", /^$/, () => this.#resume(true, this.#chosen.c)],
    ...["c", "C"].map((start) => [start, start === "c" ? /^$/ : /^\w\w$/, () => this.#resume(false)] as const),
    ...["s", "S"].map((start) =>
      [start, start === "s" ? /^$/ : /^\w\w$/, () => this.#resume(false, this.#chosen.c)] as const
    ),
    ...["G", "P", "M", "X"].map((start) => [start, /^/, () => READ_ONLY] as const),
    ...["vKill", "D"].map((start) => [start, /^/, () => (this.isOver = true, "OK")] as const),
    ["k", /^$/, () => void (this.isOver = true)],
  ];

  *#answer(packet: string): Work<Reply> {
    const [start, form, handler] = this.#packets.find(([start]) => packet.startsWith(start)) ?? [];
    if (start === undefined) return "";
    const parts = form!.exec(packet.slice(start.length));
    try {
      const reply = parts === null ? MALFORMED : handler!(...parts.slice(1));
      return typeof reply === "object" ? yield* reply : reply;
    } catch (error) {
      if (error instanceof NachosError) return error.code === "bad-packet" ? MALFORMED : NO_SUCH_THING;
      throw error;
    }
  }

  *#resume(isBackwards: boolean, steppedId?: number, isAlone = false): Work<Reply> {
    const stepped = steppedId === undefined ? undefined : this.#thread(steppedId || this.#chosen.g);
    const work = this.#resumer.resume({ isBackwards, stepped, isAlone: isAlone && stepped !== undefined });
    for (let step = work.next();; step = work.next()) {
      if (step.done) {
        [this.#chosen.g, this.#isInterruptDue] = [0, false];
        return step.value;
      }
      yield step.value;
      if (this.#isInterruptDue) this.#session.interrupt();
    }
  }

  /** For 0, the one that the last stop was about. */
  #thread(id: number): Subject {
    const { threads } = this.#resumer;
    const wanted = id || parseInt(/thread:(\w+)/.exec(this.#resumer.lastReply)?.[1] ?? "", 16);
    const thread = threads.find((thread) => thread.id === wanted);
    if (thread === undefined) throw new DebuggerError(`there is no thread ${id}`);
    return thread;
  }

  #choose(use: "g" | "c", id: number): string {
    this.#chosen[use] = id && this.#thread(id).id;
    return "OK";
  }

  #threadList(): string {
    const ids = this.#resumer.threads.map(({ id }) => id.toString(16));
    return ids.length === 0 ? "l" : `m${ids.join(",")}`;
  }

  #describe({ id }: Subject): string {
    const { state, waitingFor } = describeThreads(this.#session.recording).find((thread) => thread.id === id)!;
    return waitingFor === undefined ? state : `waits for ${escapeText(waitingFor)}`;
  }

  #registers(): number[] {
    return registersForGdb(this.#thread(this.#chosen.g).context);
  }

  #register(index: number): string {
    const value = this.#registers().at(index);
    return value === undefined ? NO_SUCH_THING : toHex(wordsToBytes([value]));
  }

  /** Address 0 holds the start code, which GDB reads while it is stopped there. */
  #memory(address: number, size: number): string {
    const bytes = this.#thread(0).process.memory.peek(address, Math.min(size, LONGEST_PACKET / 2));
    return bytes.length === 0 ? NO_SUCH_THING : toHex(bytes);
  }

  #insert(kind: string, address: number, size: number): string {
    const key = `${kind},${address},${size}`, { symbols } = this.#thread(0);
    if (this.#points.has(key)) return "OK";
    if (this.#points.size >= MOST_POINTS || size === 0 || size > LONGEST_WATCH) return NO_SUCH_THING;
    const value = valueAt({ kind: "array", element: CHAR, length: size }, address);
    const trigger: Trigger = !(kind in WATCH_KINDS)
      ? { kind: "breakpoint", where: { address, program: symbols.executable } }
      : kind === "2"
      ? { kind: "watchpoint", expression: () => value }
      : { kind: "access", range: { start: address, end: address + size }, alsoWrites: kind === "4" };
    // The text is what a stop reply says of it.
    const text = `${WATCH_KINDS[kind]}:${address.toString(16)}`;
    this.#points.set(key, this.#session.points.add(trigger, { text, process: SHOWN_PROCESS }));
    return "OK";
  }

  #remove(key: string): string {
    const point = this.#points.get(key);
    if (point === undefined) return NO_SUCH_THING;
    this.#session.points.delete(point);
    this.#points.delete(key);
    return "OK";
  }

  *#monitor(digits: string): Work<Reply> {
    const bytes = fromHex(digits);
    if (bytes === undefined) return MALFORMED;
    const line = decodeText(bytes).trim(), say = (text: string): void => this.show(encodeText(`${text}\n`));
    try {
      if (MONITOR_COMMAND.test(line)) yield* new Interpreter(this.#session, say).run(line);
      else say("monitor takes: info threads, info files, info pages, tick");
    } catch (error) {
      if (!(error instanceof NachosError)) throw error;
      say(error.message);
    }
    return "OK";
  }
}

/** GDB may sign-extend an address to 64 bits. */
function number(digits: string): number {
  if (!/^(f{8})?[\da-f]{1,8}$/i.test(digits)) throw new NachosError("bad-packet", "not a number");
  return parseInt(digits.slice(-8), 16);
}

function partOfDescription(offset: number, size: number): string {
  return (offset + size < TARGET_DESCRIPTION.length ? "m" : "l") + TARGET_DESCRIPTION.slice(offset, offset + size);
}
