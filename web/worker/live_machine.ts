// Drives a kernel at the pace that the page asks for. How a run is cut into slices cannot be seen from inside it.
import { boot } from "../../lib/api/boot.ts";
import type { Kernel, Progress } from "../../lib/kernel/kernel.ts";
import { encodeText } from "../../lib/support/text.ts";
import type { Launch, Order, Pace } from "../shared/protocol.ts";
import { rest } from "./port.ts";
import type { Reporter } from "./reporter.ts";

const SLICE_MS = 25;
/** A prime, or each look at the machine would fall on a timer interrupt, when no thread runs. */
const SLICE_TICKS = 20_011;
/** A step ends at the next event worth seeing, or after this much plain computing. */
const LONGEST_STEP_TICKS = 1000;

export class LiveMachine {
  readonly #reporter: Reporter;
  readonly #orders: Order[] = [];
  #pace: Pace;
  #stepsOwed = 0;
  #isCut = false;
  #wake: () => void = () => {};

  constructor(reporter: Reporter, pace: Pace) {
    this.#reporter = reporter;
    this.#pace = pace;
  }

  obey(order: Order): void {
    this.#orders.push(order);
    this.#wake();
  }

  async run({ image, argv, options, input }: Launch): Promise<void> {
    const reporter = this.#reporter, isTerminal = input === undefined;
    const kernel = boot(image, [argv.map(encodeText)], { ...options, onEvent: reporter.recorder.record }, {
      display: reporter.display,
      onDiskWrite: (sector) => reporter.wrote(image, sector),
      isTerminal,
    });
    reporter.look = () => ({ kernel, wantsInput: isTerminal && kernel.console.wantsInput });

    for (let progress: Progress = "running"; progress !== "finished";) {
      for (const order of this.#orders.splice(0)) if (this.#carryOut(order, kernel)) progress = "running";
      if (this.#isCut) return reporter.end({ outcome: "power-cut", status: 123 });
      if (progress === "needs-input" && input !== undefined) {
        for (const bytes of [encodeText(input), null]) kernel.console.supply(bytes);
        progress = "running";
      }
      const isHeld = kernel.stopReason === undefined && (reporter.isFull || this.#pace + this.#stepsOwed === 0);
      if (progress === "needs-input" || isHeld) {
        this.#stepsOwed = 0;
        await new Promise<void>((wake) => this.#wake = wake);
        continue;
      }
      progress = this.#pace === Infinity ? this.#slice(kernel) : this.#step(kernel);
      reporter.tell();
      await this.#restAfterStep();
    }
    const { outcome, status } = kernel.report();
    reporter.end({ outcome, status });
  }

  /** True if a machine that waited for input may now go on. */
  #carryOut(order: Order, kernel: Kernel): boolean {
    switch (order.type) {
      case "input":
        kernel.console.supply(order.bytes);
        return true;
      case "interrupt":
        kernel.interrupt();
        return true;
      case "stop":
        kernel.stop("interrupted");
        this.#pace = Infinity;
        return true;
      case "cut":
        this.#isCut = true;
        break;
      case "pace":
        if (kernel.stopReason !== "interrupted") this.#pace = order.pace;
        break;
      case "step":
        this.#stepsOwed++;
    }
    return false;
  }

  #slice(kernel: Kernel): Progress {
    for (const until = performance.now() + SLICE_MS;;) {
      const progress = kernel.advance(SLICE_TICKS);
      if (progress !== "running" || this.#reporter.isFull || performance.now() > until) return progress;
    }
  }

  #step(kernel: Kernel): Progress {
    const { recorder } = this.#reporter, { landmark } = recorder, { clock } = kernel.machine;
    this.#stepsOwed = Math.max(0, this.#stepsOwed - 1);
    for (const until = clock.userTicks + clock.systemTicks + LONGEST_STEP_TICKS;;) {
      const progress = kernel.advance(1);
      if (progress !== "running" || recorder.landmark !== landmark) return progress;
      if (clock.userTicks + clock.systemTicks >= until && !recorder.isLoading) return progress;
    }
  }

  /** An order that ends the run, or changes the pace, does not wait for the rest to be over. */
  async #restAfterStep(): Promise<void> {
    const until = performance.now() + (this.#pace === 0 ? 0 : 1000 / this.#pace);
    do await rest(Math.min(SLICE_MS, until - performance.now())); while (
      performance.now() < until && this.#orders.every(({ type }) => type === "shown")
    );
  }
}
