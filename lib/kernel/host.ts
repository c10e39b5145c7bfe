// What is plugged into a kernel from outside.
import type { BlockDevice } from "../fs/block_device.ts";
import type { Display } from "../machine/console.ts";
import type { Cpu } from "../machine/cpu.ts";
import type { DriveOptions } from "../machine/disk.ts";
import type { PhysicalMemory } from "../machine/mmu.ts";
import type { Numbering } from "./calls/numbering.ts";
import type { Chooser } from "./chooser.ts";
import type { Parts } from "./parts.ts";
import type { Program } from "./process/loader.ts";
import type { UserThread } from "./process/process.ts";
import type { System } from "./system.ts";
import type { TimeSharing } from "./time_sharing.ts";
import type { Watcher } from "./watcher.ts";

export interface Host {
  /** The disk's sectors, which the run changes in place. */
  readonly platter: Uint8Array;
  readonly platterToWrite?: DriveOptions["platterToWrite"];
  readonly readOnly?: boolean;
  /** Turns a path as the guest gives it into the path on this disk. For images converted from the classic layout. */
  readonly resolvePath?: (path: string) => string;
  readonly onDiskWrite?: DriveOptions["onWrite"];
  readonly display: Display;
  /** Whether a person types the input. */
  readonly isTerminal?: boolean;
  readonly parts: Parts;
  /** Gives the chooser to use in place of the standard one, which it may consult. */
  readonly chooser?: (standard: Chooser, clock: { readonly now: number }) => Chooser;
  /** What a program means by each number, given what ours mean. */
  readonly numberingOf?: (program: Program, native: Numbering) => Numbering;
  readonly watchers?: readonly Watcher[];
  readonly engine?: Engine;
}

/** Short cuts for the host, which the simulated machine cannot see. The kernel is complete without them. */
export interface Engine {
  newCpu(physical: PhysicalMemory): Cpu;
  /** What the file system is given in place of the disk's driver. */
  diskFor(driver: BlockDevice, timeSharing: TimeSharing): BlockDevice;
  /** A thread that was pre-empted in user mode has the CPU again. */
  sliceBegins(thread: UserThread, system: System): void;
}
