import type { Clock } from "./clock.ts";
import type { ConsoleDevice } from "./console.ts";
import type { Cpu } from "./cpu.ts";
import type { DiskDrive } from "./disk.ts";
import type { PhysicalMemory } from "./mmu.ts";
import type { Timer } from "./timer.ts";

/** All the hardware. */
export interface Machine {
  readonly clock: Clock;
  readonly timer: Timer;
  readonly physical: PhysicalMemory;
  readonly cpu: Cpu;
  readonly drive: DiskDrive;
  readonly console: ConsoleDevice;
}
