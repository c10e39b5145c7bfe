// Progress of long work. It shows only on a terminal, and only once the work has turned out to be long.
import { eraseStatusLine, showStatusLine } from "./output.ts";

const FIRST_AFTER_MS = 300;
const THEN_EVERY_MS = 100;

export class Progress {
  readonly #label: string;
  #nextAt = Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb" ? Date.now() + FIRST_AFTER_MS : Infinity;

  constructor(label: string) {
    this.#label = label;
  }

  update(done: number, total?: number): void {
    if (Date.now() < this.#nextAt) return;
    this.#nextAt = Date.now() + THEN_EVERY_MS;
    const share = total === undefined ? "" : ` of ${total} (${Math.floor(100 * done / Math.max(total, 1))}%)`;
    showStatusLine(`${this.#label}: ${done}${share}`);
  }

  /** Any output erases the line too, so a failure needs no clean-up. */
  finish(): void {
    eraseStatusLine();
  }
}
