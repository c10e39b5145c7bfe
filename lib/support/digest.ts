/** 64 bits that stand for any amount of bytes, however they were cut into pieces. It is no defence against forgery. */
export class Digest {
  #low = 0x811c9dc5;
  #high = 0x2545f491;

  add(bytes: Uint8Array): this {
    let low = this.#low, high = this.#high;
    for (let index = 0; index < bytes.length; index++) {
      low = Math.imul(low ^ bytes[index], 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high + low, 0x85ebca6b);
      high ^= high >>> 13;
    }
    this.#low = low;
    this.#high = high;
    return this;
  }

  toString(): string {
    return `${this.#high} ${this.#low}`;
  }
}
