// The dialogue of `nachos debug`. Commands and the guests' input come from the same terminal or pipe, line by line.
import { Interpreter } from "../../lib/debug/commands/interpreter.ts";
import { departureOf, printStop } from "../../lib/debug/commands/telling.ts";
import type { Session } from "../../lib/debug/session.ts";
import { showSource } from "../../lib/debug/stack/backtrace.ts";
import type { OutputChannel } from "../../lib/machine/console.ts";
import { concatBytes } from "../../lib/support/bytes.ts";
import { NachosError } from "../../lib/support/errors.ts";
import { decodeText, encodeText, escapeText } from "../../lib/support/text.ts";
import { deliverOutput, outputClosed } from "../host/output.ts";
import { attending, beginStopping, STOPPING, unlessStopped } from "../host/signals.ts";
import type { HostConsole } from "../running/host_console.ts";
import { drive } from "./opening.ts";

const PROMPT = "(nachos) ";
const NEWLINE = 0x0a;
/** A longer line is taken in pieces. */
const LONGEST_LINE = 1 << 20;

export class Dialogue {
  readonly #console: HostConsole;
  #session: Session | undefined;
  #unread: Uint8Array = new Uint8Array();
  #isAtLineStart = true;
  /** A read for a guest, which may outlast the motion that began it. */
  #guestRead: Promise<void> | undefined;
  #wake: () => void = () => {};

  constructor(console: HostConsole) {
    this.#console = console;
  }

  readonly display = (channel: OutputChannel, bytes: Uint8Array): void => {
    if (bytes.length > 0) this.#isAtLineStart = bytes.at(-1) === NEWLINE;
    this.#console.write(channel, bytes);
  };

  /** Ctrl-C. A person gets the prompt back; a script has nobody to give it to. */
  interrupt(): void {
    if (!this.#console.isTerminal) return beginStopping();
    this.#session?.interrupt();
    this.#isAtLineStart = true;
    this.#wake();
  }

  hold(session: Session): Promise<void> {
    this.#session = session;
    return attending((signal) => signal === "SIGINT" ? this.interrupt() : beginStopping(), async () => {
      const interpreter = new Interpreter(session, (line) => this.#say("stdout", `${line}\n`));
      this.#greet(interpreter);
      for (let line; !interpreter.wantsToQuit && (line = await this.#nextCommand()) !== undefined;) {
        try {
          const repeated = this.#console.isTerminal && line.trim() === "" ? interpreter.repetition : line;
          await drive(interpreter.run(repeated), (pause) => this.#attendToGuests(session, pause));
        } catch (error) {
          if (!(error instanceof NachosError) || error.code !== "debugger-refusal") throw error;
          this.#say("stderr", `error: ${showSource(error.message)}\n`);
        }
        this.#stopReadingForGuests();
      }
    });
  }

  #greet(interpreter: Interpreter): void {
    const { session, session: { thread: { symbols, live } } } = interpreter, name = escapeText(live.process.name);
    if (session.stop.reason !== "start") return printStop(interpreter, session.stop, departureOf(session));
    interpreter.print(`${name} is stopped at its first instruction. Try break main, run, or help.`);
    if (!symbols.hasLines) {
      interpreter.print(`It has no lines or variables: ${symbols.damage ?? "it was built without -g"}.`);
    }
  }

  /** The debugger's own words start on a fresh line. */
  #say(channel: OutputChannel, text: string): void {
    this.display(channel, encodeText(this.#isAtLineStart ? text : `\n${text}`));
  }

  /** Undefined at the end. A piped command is shown as if it were typed, so that the output reads as a dialogue. */
  async #nextCommand(): Promise<string | undefined> {
    const { isTerminal } = this.#console;
    if (isTerminal) this.#say("stdout", PROMPT);
    await deliverOutput();
    let bytes: Uint8Array | null | undefined;
    // Ctrl-C at the prompt gives no bytes, and the terminal shows the prompt again.
    while (!STOPPING.aborted && !outputClosed() && (bytes = await unlessStopped(this.#readLine()))?.length === 0);
    if (!bytes || STOPPING.aborted) return undefined;
    const line = decodeText(bytes).replace(/^\ufeff|\r?\n$/g, "");
    if (isTerminal) this.#isAtLineStart = true;
    else if (line.trim() !== "") this.#say("stdout", `${PROMPT}${showSource(line)}\n`);
    return line;
  }

  /** With its newline, if it has one. Null at the end. A terminal gives a line at a time by itself. */
  async #readLine(): Promise<Uint8Array | null> {
    if (this.#console.isTerminal) return await this.#console.read();
    for (let more; !this.#unread.includes(NEWLINE) && this.#unread.length < LONGEST_LINE;) {
      if ((more = await this.#console.read()) === null) break;
      this.#unread = concatBytes([this.#unread, more]);
    }
    const line = this.#unread.subarray(0, this.#unread.indexOf(NEWLINE) + 1 || undefined);
    this.#unread = this.#unread.subarray(line.length);
    return line.length === 0 ? null : line;
  }

  async #attendToGuests({ recording }: Session, pause: "running" | "needs-input"): Promise<void> {
    if (outputClosed()) return beginStopping();
    if (!recording.wantsInput) return this.#stopReadingForGuests();
    if (recording.isInterrupted) return;
    this.#guestRead ??= this.#readLine().then((bytes) => {
      this.#guestRead = undefined;
      if (bytes?.length === 0) return;
      recording.input.add(bytes);
      if (this.#console.isTerminal && bytes?.at(-1) === NEWLINE) this.#isAtLineStart = true;
    });
    if (pause === "running") return;
    const woken = new Promise<void>((resolve) => this.#wake = resolve), read = this.#guestRead;
    await deliverOutput();
    if (!recording.isInterrupted) await unlessStopped(Promise.race([read, woken]));
  }

  #stopReadingForGuests(): void {
    if (this.#guestRead !== undefined) this.#console.cancelRead?.();
    this.#guestRead = undefined;
  }
}
