// A thread that has the machine to itself meets nobody at the disk's lock, and nothing happens while it sleeps. So its
// way through the driver is known, and the ticks can be charged without the host going there and back for each sector.
import type { BlockDevice } from "../fs/block_device.ts";
import { sectorAt } from "../fs/format/layout.ts";
import { KERNEL_STEP_TICKS, type TimeSharing } from "../kernel/time_sharing.ts";
import { SECTOR_SIZE } from "../support/sectors.ts";
import { NOTHING_TO_DO, type Task } from "../threads/task.ts";

// The pre-emption points that `SynchDisk` passes for one sector.
/** One as it asks for the lock, and one as it has it. */
const BEFORE_REQUEST = 2 * KERNEL_STEP_TICKS;
/** One as it begins to wait. No request is served that soon. */
const BEFORE_SLEEP = KERNEL_STEP_TICKS;
/** One as it wakes, and one as it releases the lock. */
const AFTER_INTERRUPT = 2 * KERNEL_STEP_TICKS;

function nobodyWaits(): void {}

export class LoneDisk implements BlockDevice {
  readonly sectorCount: number;

  constructor(readonly driver: BlockDevice, readonly timeSharing: TimeSharing) {
    this.sectorCount = driver.sectorCount;
  }

  read(sectors: readonly number[], bytes: Uint8Array): Task {
    return this.#transfer("read", sectors, bytes);
  }

  write(sectors: readonly number[], bytes: Uint8Array): Task {
    return this.#transfer("write", sectors, bytes);
  }

  /** The driver gets whatever cannot be done before someone else could look. */
  #transfer(operation: "read" | "write", sectors: readonly number[], bytes: Uint8Array): Task {
    const { timeSharing } = this, { scheduler, machine: { clock, timer, drive } } = timeSharing;
    const isAlone = scheduler.ready.length === 0 && clock.pending.length === 0 && scheduler.interruptsAreOn;
    if (!isAlone) return this.driver[operation](sectors, bytes);

    const thread = scheduler.current;
    for (let index = 0; index < sectors.length; index++) {
      const sector = sectors[index], requestAt = clock.now + BEFORE_REQUEST;
      if (requestAt + drive.ticksToServe(sector, requestAt) + AFTER_INTERRUPT >= timeSharing.pauseAt) {
        return this.driver[operation](sectors.slice(index), bytes.subarray(index * SECTOR_SIZE));
      }
      clock.spend(BEFORE_REQUEST);
      if (operation === "read") drive.read(sector, sectorAt(bytes, index), nobodyWaits);
      else drive.write(sector, sectorAt(bytes, index), nobodyWaits);
      clock.spend(BEFORE_SLEEP);
      timer.firedBy(clock.now);
      thread.account(clock.now);

      timeSharing.idle();
      thread.accountedAt = clock.now;

      clock.spend(AFTER_INTERRUPT);
      timer.firedBy(clock.now);
      thread.account(clock.now);
      scheduler.hasNews = false;
    }
    return NOTHING_TO_DO;
  }
}
