// Gathers a machine's news, and posts it as fast as the page can show it.
import { IMAGE_MAGIC_SIZE, sectorAt } from "../../lib/fs/format/layout.ts";
import type { Kernel } from "../../lib/kernel/kernel.ts";
import type { OutputChannel } from "../../lib/machine/console.ts";
import type { DebugView, Ending } from "../shared/protocol.ts";
import { port } from "./port.ts";
import { Recorder } from "./recorder.ts";
import { snapshotOf, type Waits } from "./snapshot.ts";

/** With this much output waiting, the machine stands still, as it would at a slow terminal. */
const MOST_WAITING = 16 * 1024;

export class Reporter {
  readonly recorder = new Recorder();
  inputs = 0;
  /** What the next update says of the machine. */
  look: () => { kernel?: Kernel; waits?: Waits; wantsInput: boolean; debug?: DebugView } = () => ({
    wantsInput: false,
  });
  readonly #decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  #output = "";
  #writes = new Map<number, Uint8Array>();
  #isShowing = false;
  #hasNews = false;
  #hasEnded = false;

  get isFull(): boolean {
    return this.#output.length > MOST_WAITING;
  }

  readonly display = (channel: OutputChannel, bytes: Uint8Array): void => {
    this.#output += this.#decoders[channel].decode(bytes, { stream: true });
  };

  /** A student's `console.log` cannot be made to wait, so a flood of it is dropped. */
  say(line: () => string): void {
    if (this.isFull) return;
    this.#output += `${line()}\n`;
    if (this.isFull) this.#output += "(some lines of console.log are left out)\n";
  }

  wrote(image: Uint8Array, sector: number): void {
    this.#writes.set(sector, sectorAt(image.subarray(IMAGE_MAGIC_SIZE), sector).slice());
  }

  tell(): void {
    this.#hasNews = true;
    if (!this.#isShowing) this.#post();
  }

  wasShown(): void {
    this.#isShowing = false;
    if (this.#hasNews) this.#post();
  }

  end(ending: Ending): void {
    this.#post(ending);
    this.#hasEnded = true;
  }

  #post(ending?: Ending): void {
    if (this.#hasEnded) return;
    const { kernel, waits, wantsInput, debug } = this.look();
    port.postMessage({
      output: this.#output,
      writes: this.#writes,
      history: this.recorder.take(),
      lastEvent: this.recorder.lastLine(),
      snapshot: kernel && snapshotOf(kernel, waits),
      inputs: this.inputs,
      wantsInput,
      debug,
      ending,
    });
    this.#output = "";
    this.#writes = new Map();
    this.#hasNews = false;
    this.#isShowing = true;
  }
}
