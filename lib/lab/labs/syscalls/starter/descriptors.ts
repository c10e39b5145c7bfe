// One process's descriptors. other_calls.ts needs these methods; what is behind them is up to you.
import { SystemError, type Task } from "nachos";
import type { Stream } from "./stream.ts";

export const MAX_DESCRIPTORS = 128;

export class DescriptorTable {
  readonly #streams: (Stream | undefined)[] = [];

  isOpen(id: number): boolean {
    return this.#streams[id] !== undefined;
  }

  /** Gives the stream the lowest free descriptor. Throws EMFILE if there is none. */
  add(stream: Stream): number {
    return this.#streams.push(stream) - 1;
  }

  /** Runs `work` on a descriptor's stream, which stays open meanwhile. Throws EBADF if there is none. */
  *use<Result>(id: number, work: (stream: Stream) => Task<Result>): Task<Result> {
    return yield* work(this.#streams[id]!);
  }

  /** Frees the descriptor. Throws EBADF if it is free already. */
  *close(id: number): Task {
    throw new SystemError("ENOSYS", "close is not written yet");
  }

  /** For a new, empty table: descriptor i becomes the parent's `ids[i]`, or stays free if that one is. */
  inherit(parent: DescriptorTable, ids: readonly number[]): void {}
}
