// The only asynchronous part of a run. It lets the kernel work in slices, and between them attends to the host: input,
// output and signals. None of that can be seen from inside, except what a person does at a terminal.
import type { Kernel } from "../../lib/kernel/kernel.ts";
import { Breaks } from "../frame/long_work.ts";
import { readerHasStalled } from "../host/outbox.ts";
import { deliverOutput, errorClosed, outputClosed } from "../host/output.ts";
import { attending, beginStopping, hearSignals } from "../host/signals.ts";
import type { HostConsole } from "./host_console.ts";
import type { Recorders } from "./recorders.ts";
import type { Stepper } from "./stepper.ts";

const TERMINAL_BREAK_MS = 20;
/** A shutdown lets the calls in flight finish. If that takes longer, it ends as a power cut does, which is safe too. */
const SHUTDOWN_MS = 150;

export class Driver {
  readonly #kernel: Kernel;
  readonly #console: HostConsole;
  readonly #recorders: Recorders;
  readonly #stepper: Stepper | undefined;
  #reading = false;
  #failure: unknown;
  #stopped = false;
  /** Whether the kernel has been told something since its last slice. */
  #hasNews = false;
  #resume: () => void = () => {};

  constructor(kernel: Kernel, console: HostConsole, recorders: Recorders, stepper?: Stepper) {
    this.#kernel = kernel;
    this.#console = console;
    this.#recorders = recorders;
    this.#stepper = stepper;
  }

  /** Ctrl-C. At a terminal it is the guests' business, unless they cannot go on because their output is stuck. */
  interrupt(): void {
    if (!this.#console.isTerminal || readerHasStalled() || this.#kernel.interrupt() === "stopped") this.stop();
    this.#wake();
  }

  /** Ends the run and the command, whatever the guests are doing. */
  stop(): void {
    beginStopping();
    this.#stopMachine();
  }

  async run(): Promise<void> {
    await attending((signal) => signal === "SIGINT" ? this.interrupt() : this.stop(), async () => {
      await this.#runToEnd();
      this.#console.cancelRead?.();
      this.#recorders.flush();
      await Promise.all([deliverOutput(), hearSignals()]);
    });
    if (this.#failure !== undefined) throw this.#failure;
  }

  async #runToEnd(): Promise<void> {
    const breaks = new Breaks(this.#console.isTerminal ? TERMINAL_BREAK_MS : undefined);
    for (let leaveAt = Infinity;;) {
      this.#hasNews = false;
      const progress = this.#kernel.advance(
        Math.min(this.#recorders.sliceTicks, this.#stepper?.ticksAhead ?? Infinity),
      );
      if (this.#stepper?.isAsking && await this.#stepper.ask() === "quit") this.stop();
      if (progress === "finished") return;
      if (this.#stopped && performance.now() > (leaveAt = Math.min(leaveAt, performance.now() + SHUTDOWN_MS))) return;
      this.#matchReadToGuests();
      if (progress === "running" && !breaks.isDue) continue;

      this.#recorders.flush();
      await breaks.take();
      if (outputClosed() || errorClosed()) this.#stopMachine();
      if (progress === "needs-input" && !this.#hasNews) await new Promise<void>((resolve) => this.#resume = resolve);
    }
  }

  #stopMachine(): void {
    this.#stopped = true;
    this.#kernel.stop("interrupted");
    this.#wake();
  }

  #wake(): void {
    this.#hasNews = true;
    this.#resume();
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
      this.#stopMachine();
    });
  }
}
