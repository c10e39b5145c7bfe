// Tells a thread that spins from one that gets somewhere: it comes back to the same registers and the same memory.
// A wrong guess only has a thread give way when it need not, or later than it might.
import type { Process, UserThread } from "../../kernel/process/process.ts";
import { mix } from "./history.ts";

export class Spinning {
  /** How many looks in a row have shown nothing new, in any thread. */
  staleLooks = 0;
  /** For each state of a thread and the memory, the last turn in which it was seen. */
  readonly #seen = new Map<number, number>();
  #turn = 0;
  /** The sum of a hash of each word, less that of what it held at first. */
  #memory = 0;
  readonly #stores: { process: Process; word: number }[] = [];

  /** Before the word is written. */
  willWrite(process: Process, word: number): void {
    this.#memory = this.#memory - hashOfWord(process, word) | 0;
    this.#stores.push({ process, word });
  }

  /** After the writes, and before the same words are written again. */
  settle(): void {
    while (this.#stores.length > 0) {
      const { process, word } = this.#stores.pop()!;
      this.#memory = this.#memory + hashOfWord(process, word) | 0;
    }
  }

  beginTurn(): void {
    this.#turn++;
  }

  /** Whether the thread has been here before in this turn. */
  look({ id, context: { pc, registers, loadValue } }: UserThread): boolean {
    this.settle();
    const state = registers.reduce(mix, mix(mix(this.#memory, id), loadValue)) * 2 ** 20 + (pc >>> 2) % 2 ** 20;
    const turn = this.#seen.get(state);
    this.#seen.set(state, this.#turn);
    this.staleLooks = turn === undefined ? 0 : this.staleLooks + 1;
    return turn === this.#turn;
  }
}

function hashOfWord({ id, space }: Process, word: number): number {
  return mix(mix(id, word), space.peekWord(4 * word));
}
