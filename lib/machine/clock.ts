// Simulated time. It moves only when the CPU works or idles, so a run never depends on the host's speed.
// Ticks pass 2^31, so they are doubles: never use a bit operator on them.
import { remove } from "../support/arrays.ts";

type Device = "timer" | "disk" | "console";

/** What the hardware reports. */
export type MachineEvent =
  | { type: "interrupt"; device: "timer" | "disk" | "console" }
  | { type: "disk"; operation: "read" | "write"; sector: number; ticks: number };

type MachineListener = (event: MachineEvent) => void;

export interface Interrupt {
  at: number;
  readonly device: Device;
  readonly handler: () => void;
}

export class Clock {
  now = 0;
  userTicks = 0;
  idleTicks = 0;
  /** When the first pending interrupt is due. The timer's beat is not among them, but its alarms are. */
  nextInterruptAt = Infinity;
  /** Soonest first; ties in the order scheduled. */
  readonly pending: Interrupt[] = [];

  constructor(readonly listener?: MachineListener) {}

  get systemTicks(): number {
    return this.now - this.userTicks - this.idleTicks;
  }

  schedule(device: Device, delay: number, handler: () => void): Interrupt {
    const interrupt = { at: this.now + delay, device, handler };
    this.#insert(interrupt);
    return interrupt;
  }

  /** Does nothing if the interrupt has come already. */
  withdraw(interrupt: Interrupt): void {
    if (this.pending.includes(interrupt)) remove(this.pending, interrupt);
    this.nextInterruptAt = this.pending.length > 0 ? this.pending[0].at : Infinity;
  }

  spendInUserMode(ticks: number): void {
    this.userTicks += ticks;
    this.spend(ticks);
  }

  /** Jumps straight to a pending interrupt. Those that would have come before it come that much later. */
  idleUntil(interrupt: Interrupt): void {
    const ticks = interrupt.at - this.now;
    while (this.pending[0] !== interrupt) {
      const overtaken = this.pending.shift()!;
      overtaken.at += ticks + 1;
      this.#insert(overtaken);
    }
    this.idleTicks += ticks;
    this.spend(ticks);
  }

  /** Lets time pass, and runs each handler that falls due, at its own moment. */
  spend(ticks: number): void {
    const end = this.now + ticks;
    while (this.nextInterruptAt <= end) {
      const { at, device, handler } = this.pending[0];
      this.withdraw(this.pending[0]);
      this.now = at;
      this.listener?.({ type: "interrupt", device });
      handler();
    }
    this.now = end;
  }

  #insert(interrupt: Interrupt): void {
    const { pending } = this;
    let place = pending.length;
    for (; place > 0 && pending[place - 1].at > interrupt.at; place--) pending[place] = pending[place - 1];
    pending[place] = interrupt;
    this.nextInterruptAt = this.pending[0].at;
  }
}
