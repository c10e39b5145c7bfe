import { ByteSink } from "../support/byte_sink.ts";
import { Digest } from "../support/digest.ts";
import { decodeText } from "../support/text.ts";

/** What a run writes on one channel. The start is kept, and the digest stands for the whole. */
export class Capture {
  readonly digest = new Digest();
  /** How many bytes came, kept or not. */
  length = 0;
  readonly #kept = new ByteSink();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get isCut(): boolean {
    return this.length > this.#limit;
  }

  add(bytes: Uint8Array): void {
    const room = this.#limit - this.#kept.length;
    this.#kept.add(bytes.length > room ? bytes.subarray(0, room) : bytes);
    this.digest.add(bytes);
    this.length += bytes.length;
  }

  bytes(): Uint8Array {
    return this.#kept.peek().slice();
  }

  /** Decoded afresh, since a slice of a longer string would keep all of that alive. */
  text(mostBytes = Infinity): string {
    return decodeText(this.#kept.peek().subarray(0, mostBytes));
  }
}
