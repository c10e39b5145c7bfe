// Writing to a pipe or a terminal, whose reader may stall for ever.
//
// A write that blocks is deaf to a signal that is caught. So once signals are, writes wait in one queue, which keeps
// their order, and are made in the background. A command that is stopping gives up on a reader that has stalled.
import { ByteSink } from "../../lib/support/byte_sink.ts";
import { isNotReady, pauseIfNotReady } from "./errors.ts";
import { hearSignals, signalsAreCaught, unlessStopped } from "./signals.ts";

/** A reader that takes longer over one piece has stalled. */
const STALL_MS = 150;
const PIECE_BYTES = 64 * 1024;
/** A write in the background costs ten times a plain one, so this many are worth joining. */
const MANY_WRITES = 100;

type Target = Pick<Deno.FsFile, "write" | "writeSync">;

type Parcel = readonly [outlet: Outlet, bytes: ByteSink];

const queue: Parcel[] = [];
let queuedBytes = 0;
let emptying: Promise<void> | undefined;
let writingSince = Infinity;

export class Outlet {
  /** The outlet that stands for all that lead where this one does. Undefined if there is no telling. */
  carrier: () => Promise<Outlet | undefined> = () => Promise.resolve(this);
  readonly #target: Target;
  readonly #onFailure: (error: unknown) => void;
  /** After a failure or a stall, the rest is dropped. */
  #dead = false;

  constructor(target: Target, onFailure: (error: unknown) => void) {
    this.#target = target;
    this.#onFailure = onFailure;
  }

  send(bytes: Uint8Array): void {
    if (this.#dead || bytes.length === 0) return;
    if (!signalsAreCaught()) return this.#writeNow(bytes);
    if (queue.at(-1)?.[0] !== this) queue.push([this, new ByteSink()]);
    queue.at(-1)![1].add(bytes);
    queuedBytes += bytes.length;
    emptying ??= Outlet.#emptyQueue();
  }

  static async #emptyQueue(): Promise<void> {
    while (queue.length > 0) {
      for (const [outlet, bytes] of await joined(queue.splice(0))) {
        await outlet.#writeInBackground(bytes.peek());
        queuedBytes -= bytes.length;
      }
    }
    emptying = undefined;
  }

  #writeNow(bytes: Uint8Array): void {
    try {
      writeAll(this.#target, bytes);
    } catch (error) {
      this.#fail(error);
    }
  }

  async #writeInBackground(bytes: Uint8Array): Promise<void> {
    for (let written = 0; written < bytes.length && !this.#dead;) {
      writingSince = performance.now();
      try {
        const count = await unlessStopped(this.#writeSome(bytes.subarray(written, written + PIECE_BYTES)), STALL_MS);
        if (count === undefined) this.#dead = true;
        else written += count;
      } catch (error) {
        this.#fail(error);
      }
      writingSince = Infinity;
    }
  }

  async #writeSome(bytes: Uint8Array): Promise<number> {
    while (!this.#dead) {
      try {
        return await this.#target.write(bytes);
      } catch (error) {
        if (!isNotReady(error)) throw error;
        await hearSignals();
      }
    }
    return 0;
  }

  #fail(error: unknown): void {
    this.#dead = true;
    this.#onFailure(error);
  }
}

/** One parcel for each place, in which the order holds. Between different places it cannot be seen. */
async function joined(parcels: readonly Parcel[]): Promise<Iterable<Parcel>> {
  if (parcels.length < MANY_WRITES) return parcels;
  const byCarrier = new Map<Outlet, ByteSink>();
  for (const [outlet, bytes] of parcels) {
    const carrier = await outlet.carrier();
    if (carrier === undefined) return parcels;
    if (!byCarrier.has(carrier)) byCarrier.set(carrier, new ByteSink());
    byCarrier.get(carrier)!.add(bytes.peek());
  }
  return byCarrier;
}

/** Resolves once all that was sent has been written, has failed, or has been given up. */
export async function outboxEmptied(): Promise<void> {
  await emptying;
}

/** Whether work that writes should wait for `outboxEmptied` before it goes on. */
export function outboxIsFull(): boolean {
  return queuedBytes >= PIECE_BYTES;
}

export function readerHasStalled(): boolean {
  return performance.now() - writingSince > STALL_MS;
}

export function writeAll(target: Pick<Target, "writeSync">, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += target.writeSync(bytes.subarray(written));
    } catch (error) {
      pauseIfNotReady(error);
    }
  }
}
