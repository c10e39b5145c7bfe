// Drives a debugger by the page's orders. It has a disk of its own, so nothing that it does is kept.
import { Debugger, sessionOf } from "../../lib/api/debugger.ts";
import { Disk } from "../../lib/api/disk.ts";
import type { Motion } from "../../lib/debug/control/motions.ts";
import { unlessRefused } from "../../lib/debug/errors.ts";
import type { DebugOrder, DebugView, Launch, Order, Place } from "../shared/protocol.ts";
import { selectOwnFrame, viewOf } from "./debug_view.ts";
import { rest } from "./port.ts";
import type { Reporter } from "./reporter.ts";

const SLICE_MS = 25;

export class LiveDebugger {
  readonly #reporter: Reporter;
  readonly #orders: DebugOrder[];
  readonly #points = new Map<string, number>();
  #debug: Debugger | undefined;
  #expressions: readonly string[] = [];
  #refusals: string[] = [];
  /** Undefined during a motion. */
  #view: DebugView | undefined;
  #isCalledOff = false;
  #wake: () => void = () => {};

  /** The orders are carried out before the program's first instruction. */
  constructor(reporter: Reporter, orders: readonly DebugOrder[]) {
    this.#reporter = reporter;
    this.#orders = [...orders];
  }

  obey(order: Order): void {
    switch (order.type) {
      case "input":
        this.#debug?.supply(order.bytes);
        break;
      case "interrupt":
        this.#isCalledOff = true;
        break;
      case "move":
      case "select":
      case "watch":
      case "breakpoints":
        this.#orders.push(order);
    }
    this.#wake();
  }

  async run({ image, argv, options, input }: Launch): Promise<void> {
    const reporter = this.#reporter, isTerminal = input === undefined;
    const debug = this.#debug = new Debugger(Disk.fromBytes(image), argv, {
      maxTicks: Infinity,
      ...options,
      stdin: input,
      isTerminal,
      onOutput: reporter.display,
      onEvent: reporter.recorder.record,
    });
    if (debug.stop.reason === "end") return reporter.end(debug.report());
    reporter.look = () => ({
      kernel: sessionOf(debug).recording.kernel,
      waits: sessionOf(debug).recording.waits,
      wantsInput: isTerminal && this.#view === undefined && debug.wantsInput,
      debug: this.#view,
    });

    await this.#carryOutOrders(debug);
    const atMain = this.#points.size === 0 ? this.#attempt(() => debug.breakAt("main")) : undefined;
    await this.#move(debug, "continue");
    if (atMain !== undefined) debug.delete(atMain.number);
    for (;;) {
      await this.#carryOutOrders(debug);
      this.#view = viewOf(debug, this.#expressions, this.#refusals.splice(0));
      reporter.tell();
      while (this.#orders.length === 0) await this.#nextOrder();
    }
  }

  async #carryOutOrders(debug: Debugger): Promise<void> {
    for (let order; (order = this.#orders.shift());) {
      if (order.type === "move") await this.#move(debug, order.motion);
      else if (order.type === "breakpoints") this.#setBreakpoints(debug, order.places);
      else if (order.type === "watch") this.#expressions = order.expressions;
      else {
        const { thread, level } = order;
        this.#attempt(() => level === undefined ? selectOwnFrame(debug, thread) : debug.select(thread, level));
      }
    }
  }

  /** Points cannot change during a motion. So for a new one, "continue" is interrupted and taken up again. */
  async #move(debug: Debugger, motion: Motion): Promise<void> {
    this.#view = undefined;
    this.#isCalledOff = false;
    const hasNewPoints = (): boolean => motion === "continue" && this.#orders[0]?.type === "breakpoints";
    const work = debug.going(motion);
    for (let until = performance.now() + SLICE_MS;;) {
      const step = this.#attempt(() => work.next());
      if (step === undefined) return;
      if (step.done) break;
      if (this.#isCalledOff || hasNewPoints()) debug.interrupt();
      else if (step.value === "needs-input" || this.#reporter.isFull || performance.now() > until) {
        this.#reporter.tell();
        await (step.value === "needs-input" || this.#reporter.isFull ? this.#nextNews(debug) : rest());
        until = performance.now() + SLICE_MS;
      }
    }
    const { reason, thread } = debug.stop;
    if (reason === "interrupted" && !this.#isCalledOff) this.#orders.push({ type: "move", motion });
    else if (thread !== undefined && reason !== "step") selectOwnFrame(debug, thread);
  }

  /** Being shown is no news to a guest that waits for input, and to tell the page again would never end. */
  async #nextNews(debug: Debugger): Promise<void> {
    const { inputs } = this.#reporter, orders = this.#orders.length;
    const isQuiet = (): boolean => this.#reporter.inputs === inputs && this.#orders.length === orders;
    const wasFull = this.#reporter.isFull;
    do await this.#nextOrder(); while (!wasFull && debug.wantsInput && isQuiet() && !this.#isCalledOff);
  }

  #nextOrder(): Promise<void> {
    return new Promise((wake) => this.#wake = wake);
  }

  #setBreakpoints(debug: Debugger, places: readonly Place[]): void {
    const wanted = new Set(places.map(({ file, line }) => `${file}:${line}`));
    for (const [place, point] of this.#points) {
      if (wanted.delete(place)) continue;
      debug.delete(point);
      this.#points.delete(place);
    }
    for (const place of wanted) this.#attempt(() => this.#points.set(place, debug.breakAt(place).number));
  }

  #attempt<Result>(action: () => Result): Result | undefined {
    return unlessRefused<Result | undefined>(action, ({ message }) => void this.#refusals.push(message));
  }
}
