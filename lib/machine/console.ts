// The console: a keyboard and a display, each of which moves one character in 100 ticks.
//
// The host may supply input in pieces of any size, at any moment. A reader takes nothing until it can have all that it
// would ever get (a line, a full buffer, or the rest), so the pieces leave no mark on the run.
import { concatBytes } from "../support/bytes.ts";
import type { Clock } from "./clock.ts";

const TICKS_PER_CHARACTER = 100;
const NEWLINE = 0x0a;

export type OutputChannel = "stdout" | "stderr";

/** Where the display's bytes go. They are the receiver's to keep. */
export type Display = (channel: OutputChannel, bytes: Uint8Array) => void;

export class ConsoleDevice {
  reads = 0;
  writes = 0;
  readonly #clock: Clock;
  readonly #display: Display;
  #typed: Uint8Array = new Uint8Array();
  #ended = false;

  /** A terminal hands over whatever was entered, and its end of input reaches one reader only. */
  constructor(clock: Clock, display: Display, readonly isTerminal: boolean) {
    this.#clock = clock;
    this.#display = display;
  }

  /** From the host: more input, or `null` for its end. */
  supply(bytes: Uint8Array | null): void {
    if (bytes === null) this.#ended = true;
    else this.#typed = concatBytes([this.#typed, bytes]);
  }

  discardInput(): void {
    this.#typed = new Uint8Array();
  }

  /** Up to `limit` bytes of one line: none at the end of input, and undefined if the host has to supply more. */
  peekLine(limit: number): Uint8Array | undefined {
    const within = this.#typed.subarray(0, limit);
    const newline = within.indexOf(NEWLINE);
    if (newline >= 0) return within.subarray(0, newline + 1);
    return within.length === limit || this.#ended || (this.isTerminal && within.length > 0) ? within : undefined;
  }

  /** Consumes bytes that `peekLine` showed, and interrupts when they have had time to arrive. */
  receive(count: number, done: () => void): void {
    this.#typed = this.#typed.subarray(count);
    this.reads += count;
    if (this.isTerminal && count === 0) this.#ended = false;
    this.#clock.schedule("console", count * TICKS_PER_CHARACTER, done);
  }

  /** Shows the bytes, and interrupts when the display is ready for more. */
  send(channel: OutputChannel, bytes: Uint8Array, done: () => void): void {
    this.writes += bytes.length;
    this.#display(channel, bytes);
    this.#clock.schedule("console", bytes.length * TICKS_PER_CHARACTER, done);
  }
}
