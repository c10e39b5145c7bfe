// The only asynchronous part of a run. It lets the kernel work in slices, and between them attends to the host: input,
// output and signals. None of that can be seen from inside, except what a person does at a terminal.
import type { Kernel } from "../../lib/kernel/kernel.ts";
import { errorClosed, flushOutput, outputClosed } from "../host/output.ts";
import type { HostConsole } from "./host_console.ts";
import type { Recorders } from "./recorders.ts";

const SLICE_TICKS = 1_000_000;
/** Each tick may then be a line of a trace. */
const WATCHED_SLICE_TICKS = 10_000;
/** A turn of the host's event loop costs a millisecond or two, so it is taken no more often than must be. */
const TERMINAL_ATTENTION_MS = 20;
const PIPE_ATTENTION_MS = 200;

export class Driver {
  readonly #kernel: Kernel;
  readonly #console: HostConsole;
  readonly #recorders: Recorders;
  #reading = false;
  #failure: unknown;
  #wake: () => void = () => {};

  constructor(kernel: Kernel, console: HostConsole, recorders: Recorders) {
    this.#kernel = kernel;
    this.#console = console;
    this.#recorders = recorders;
  }

  /** Ctrl-C. */
  interrupt(): void {
    if (!this.#console.isTerminal) return this.stop();
    this.#kernel.interrupt();
    this.#wake();
  }

  /** Ends the run, whatever the guests are doing. */
  stop(): void {
    this.#kernel.stop("interrupted");
    this.#wake();
  }

  async run(): Promise<void> {
    const handlers = new Map<Deno.Signal, () => void>([["SIGINT", () => this.interrupt()]]);
    if (Deno.build.os !== "windows") handlers.set("SIGTERM", () => this.stop());
    for (const [signal, handler] of handlers) Deno.addSignalListener(signal, handler);
    try {
      await this.#runToEnd();
    } finally {
      for (const [signal, handler] of handlers) Deno.removeSignalListener(signal, handler);
    }
    if (this.#failure !== undefined) throw this.#failure;
  }

  async #runToEnd(): Promise<void> {
    const attentionMs = this.#console.isTerminal ? TERMINAL_ATTENTION_MS : PIPE_ATTENTION_MS;
    const sliceTicks = this.#recorders.observers.length > 0 ? WATCHED_SLICE_TICKS : SLICE_TICKS;
    let attendAt = performance.now() + attentionMs;
    for (;;) {
      const progress = this.#kernel.advance(sliceTicks);
      if (progress === "finished") return;
      this.#matchReadToGuests();
      if (progress === "running" && performance.now() < attendAt) continue;

      flushOutput();
      this.#recorders.flush();
      const readerIsGone = outputClosed() || errorClosed();
      if (readerIsGone) this.#kernel.stop("interrupted");
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        if (progress === "running" || readerIsGone) setTimeout(resolve);
      });
      attendAt = performance.now() + attentionMs;
    }
  }

  /** The host's input is read only while a guest waits for it. */
  #matchReadToGuests(): void {
    const guests = this.#kernel.console;
    if (guests.wantsInput === this.#reading) return;
    this.#reading = guests.wantsInput;
    if (!guests.wantsInput) return this.#console.cancelRead?.();
    this.#console.read().then((bytes) => {
      this.#reading = false;
      guests.supply(bytes);
      this.#wake();
    }, (error: unknown) => {
      this.#failure = error;
      this.stop();
    });
  }
}
