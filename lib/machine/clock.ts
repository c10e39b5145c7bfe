// Simulated time. It moves only when the CPU works or idles, so a run never depends on the host's speed.
// Ticks pass 2^31, so they are doubles: never use a bit operator on them.

type Device = "disk" | "console";

/** What the hardware reports. */
export type MachineEvent =
  | { type: "interrupt"; device: "timer" | "disk" | "console" }
  | { type: "disk"; operation: "read" | "write"; sector: number; ticks: number };

type MachineListener = (event: MachineEvent) => void;

interface Interrupt {
  readonly at: number;
  readonly device: Device;
  readonly handler: () => void;
}

export class Clock {
  now = 0;
  userTicks = 0;
  idleTicks = 0;
  /** When the next disk or console interrupt is due. The timer is not in this queue, as it is always pending. */
  nextInterruptAt = Infinity;
  /** Soonest first; ties in the order scheduled. */
  readonly #pending: Interrupt[] = [];

  constructor(readonly listener?: MachineListener) {}

  get systemTicks(): number {
    return this.now - this.userTicks - this.idleTicks;
  }

  schedule(device: Device, delay: number, handler: () => void): void {
    const at = this.now + delay;
    const index = this.#pending.findLastIndex((other) => other.at <= at) + 1;
    this.#pending.splice(index, 0, { at, device, handler });
    this.nextInterruptAt = this.#pending[0].at;
  }

  spendInUserMode(ticks: number): void {
    this.userTicks += ticks;
    this.spend(ticks);
  }

  /** With nothing to run, jumps straight to the next interrupt. One must be pending. */
  idle(): void {
    const ticks = this.nextInterruptAt - this.now;
    this.idleTicks += ticks;
    this.spend(ticks);
  }

  /** Lets time pass, and runs each handler that falls due, at its own moment. */
  spend(ticks: number): void {
    const end = this.now + ticks;
    while (this.nextInterruptAt <= end) {
      const { at, device, handler } = this.#pending.shift()!;
      this.nextInterruptAt = this.#pending[0]?.at ?? Infinity;
      this.now = at;
      this.listener?.({ type: "interrupt", device });
      handler();
    }
    this.now = end;
  }
}
