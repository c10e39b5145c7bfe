import { newSectors } from "./sectors.ts";

/** Gathers bytes that come a few at a time, without an object for each piece. */
export class ByteSink {
  length = 0;
  #buffer = newSectors();

  add(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.#buffer.length) {
      const larger = new Uint8Array(2 * (this.length + bytes.length));
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** All that has been added, as a view that holds until the next change. */
  peek(): Uint8Array {
    return this.#buffer.subarray(0, this.length);
  }

  /** All that has been added since the last time. */
  take(): Uint8Array {
    const bytes = this.#buffer.slice(0, this.length);
    this.length = 0;
    return bytes;
  }
}
