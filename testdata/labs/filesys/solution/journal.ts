// Changes to metadata gather in a transaction, and reach the disk all together or not at all.
import { type BlockDevice, SECTOR_SIZE, type Task } from "nachos";
import { JOURNAL_SECTOR, JOURNAL_SLOTS, readSector, shortsOf, writeSector } from "./disk.ts";

export class Transaction {
  readonly #seen = new Map<number, Uint8Array>();
  readonly #changed = new Map<number, Uint8Array>();

  constructor(readonly device: BlockDevice) {}

  *read(sector: number): Task<Uint8Array> {
    if (!this.#seen.has(sector)) this.#seen.set(sector, yield* readSector(this.device, sector));
    return this.#seen.get(sector)!;
  }

  /** The sector's bytes, to change in place. */
  *change(sector: number): Task<Uint8Array> {
    this.#changed.set(sector, yield* this.read(sector));
    return this.#changed.get(sector)!;
  }

  /** As `change`, but all zeros. */
  blank(sector: number): Uint8Array {
    const bytes = new Uint8Array(SECTOR_SIZE);
    this.#seen.set(sector, bytes);
    this.#changed.set(sector, bytes);
    return bytes;
  }

  *commit(): Task {
    const { device } = this, changes = [...this.#changed], list = new Uint8Array(SECTOR_SIZE);
    if (changes.length === 0) return;
    if (changes.length > JOURNAL_SLOTS) throw new Error("the journal is too small");
    shortsOf(list).set([changes.length, ...this.#changed.keys()]);
    for (const [slot, [, bytes]] of changes.entries()) yield* writeSector(device, JOURNAL_SECTOR + 1 + slot, bytes);
    yield* writeSector(device, JOURNAL_SECTOR, list);
    for (const [sector, bytes] of changes) yield* writeSector(device, sector, bytes);
    yield* clearJournal(device);
  }
}

export function* clearJournal(device: BlockDevice): Task {
  yield* writeSector(device, JOURNAL_SECTOR, new Uint8Array(SECTOR_SIZE));
}

/** It can be cut short and run again, since the journal is cleared last. */
export function* replayJournal(device: BlockDevice): Task {
  const [count, ...homes] = shortsOf(yield* readSector(device, JOURNAL_SECTOR));
  for (let slot = 0; slot < count; slot++) {
    yield* writeSector(device, homes[slot], yield* readSector(device, JOURNAL_SECTOR + 1 + slot));
  }
  if (count > 0) yield* clearJournal(device);
}
